//! Listens, limits how long a connection may idle, and shuts down in order.

use std::io;
use std::net::SocketAddr;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use preform_nest::job::Overrides;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};

use super::lanes::longest_wait_in_jobs;
use super::log::Log;
use super::options::{Limits, ServeArgs};
use super::router::{Server, router};
use crate::STACK_BYTES;
use crate::console::{self, Status};
use crate::interrupt::interrupt_flag;

/// Half of the files that a process may have open by default.
const MOST_CONNECTIONS: usize = 512;

/// Room for a long query and a proxy's headers.
const MOST_HEAD_BYTES: usize = 64 * 1024;

/// After this a connection takes no new request, so that a client that never reads cannot keep it for ever.
const LIFETIME: Duration = Duration::from_secs(600);

/// How soon an interrupt is noticed, and how soon a failed accept is tried again.
const PAUSE: Duration = Duration::from_millis(50);

/// A client that is still sending is read until it is silent for the first time, or at most for the second.
const LINGER_SILENCE: Duration = Duration::from_millis(250);
const LONGEST_LINGER: Duration = Duration::from_secs(3);
const DISCARD_BYTES: usize = 32 * 1024;

pub fn run(args: ServeArgs, flags: Overrides) -> Status {
    let (log, writer) = Log::start(args.json);
    let server = match Server::new(&args, flags, log.clone()) {
        Ok(server) => Arc::new(server),
        Err(failure) => {
            console::diagnose(&format!("error: {failure}"));
            return Status::Usage;
        }
    };
    if let Some(rates) = server.rates_for_prices() {
        console::warn_of_slips(rates);
    }
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().thread_stack_size(STACK_BYTES).build();
    let outcome = runtime.and_then(|runtime| runtime.block_on(listen(args.listen, router(server), args.limits, &log)));
    writer.finish();
    if let Err(error) = outcome {
        console::diagnose(&format!(
            "error: cannot listen on {}: {error}. Choose another address or port with --listen.",
            args.listen
        ));
        return Status::Failed;
    }
    Status::Done
}

async fn listen(address: SocketAddr, router: Router, limits: Limits, log: &Log) -> io::Result<()> {
    let listener = TcpListener::bind(address).await?;
    let is_interrupted = interrupt_flag();
    // Dropping it tells every connection to finish.
    let closing = watch::Sender::new(());
    let mut connections = JoinSet::new();
    log.started(listener.local_addr()?);
    while !is_interrupted.load(Ordering::Relaxed) {
        while connections.try_join_next().is_some() {}

        tokio::select! {
            accepted = listener.accept(), if connections.len() < MOST_CONNECTIONS => match accepted {
                Ok((stream, _)) => drop(connections.spawn(attend(stream, router.clone(), limits, closing.subscribe()))),
                // Such as too many open files, which passes.
                Err(_) => sleep(PAUSE).await,
            },
            () = sleep(PAUSE) => {}
        }
    }
    drop(listener);
    drop(closing);
    connections.join_all().await;
    Ok(())
}

async fn attend(mut stream: TcpStream, router: Router, limits: Limits, mut closing: watch::Receiver<()>) {
    let _ = stream.set_nodelay(true);
    let read_timeout = Duration::from_secs_f64(limits.read_timeout);
    {
        let mut builder = http1::Builder::new();
        builder.timer(TokioTimer::new()).header_read_timeout(read_timeout).max_buf_size(MOST_HEAD_BYTES);
        let mut connection =
            pin!(builder.serve_connection(TokioIo::new(&mut stream), TowerToHyperService::new(router)));
        let is_over = tokio::select! {
            _ = connection.as_mut() => true,
            _ = timeout(LIFETIME, closing.changed()) => false,
        };
        if !is_over {
            connection.as_mut().graceful_shutdown();
            // Its request may have to wait for a whole queue.
            let waiting = Duration::from_secs_f64(limits.max_time) * longest_wait_in_jobs(limits.queue.into());
            let reading_head_and_body = 2 * read_timeout;
            let _ = timeout(reading_head_and_body + waiting, connection).await;
        }
    }
    let _ = timeout(LONGEST_LINGER, linger(stream)).await;
}

/// Closing on unread data resets the connection, and a client that is still sending would never see its refusal.
async fn linger(mut stream: TcpStream) {
    let _ = stream.shutdown().await;
    let mut discarded = vec![0; DISCARD_BYTES];
    while let Ok(Ok(1..)) = timeout(LINGER_SILENCE, stream.read(&mut discarded)).await {}
}
