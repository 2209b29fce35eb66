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

use super::log::Log;
use super::options::{Limits, ServeArgs};
use super::router::{Server, router};
use crate::STACK_BYTES;
use crate::console::{self, Status};
use crate::interrupt::interrupt_flag;

const MOST_CONNECTIONS: usize = 512;
const MOST_HEAD_BYTES: usize = 64 * 1024;

/// After this a connection takes no new request, so that a client that never reads cannot keep it for ever.
const LIFETIME: Duration = Duration::from_secs(600);

pub fn run(args: ServeArgs, flags: Overrides) -> Status {
    let (log, writer) = Log::start(args.json);
    let server = match Server::new(&args, flags, log.clone()) {
        Ok(server) => Arc::new(server),
        Err(failure) => {
            console::diagnose(&format!("error: {failure}"));
            return Status::Usage;
        }
    };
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
    let (listener, is_interrupted) = (TcpListener::bind(address).await?, interrupt_flag());
    let (closing, mut connections) = (watch::Sender::new(()), JoinSet::new());
    log.started(listener.local_addr()?);
    while !is_interrupted.load(Ordering::Relaxed) {
        while connections.try_join_next().is_some() {}
        let pause = Duration::from_millis(50);
        tokio::select! {
            accepted = listener.accept(), if connections.len() < MOST_CONNECTIONS => match accepted {
                Ok((stream, _)) => drop(connections.spawn(converse(stream, router.clone(), limits, closing.subscribe()))),
                // Such as too many open files, which passes.
                Err(_) => sleep(pause).await,
            },
            () = sleep(pause) => {}
        }
    }
    drop((listener, closing));
    connections.join_all().await;
    Ok(())
}

async fn converse(mut stream: TcpStream, router: Router, limits: Limits, mut closing: watch::Receiver<()>) {
    let _ = stream.set_nodelay(true);
    let patience = Duration::from_secs_f64(limits.read_timeout);
    {
        let mut builder = http1::Builder::new();
        builder.timer(TokioTimer::new()).header_read_timeout(patience).max_buf_size(MOST_HEAD_BYTES);
        let mut connection =
            pin!(builder.serve_connection(TokioIo::new(&mut stream), TowerToHyperService::new(router)));
        let is_over = tokio::select! {
            _ = connection.as_mut() => true,
            _ = timeout(LIFETIME, closing.changed()) => false,
        };
        if !is_over {
            connection.as_mut().graceful_shutdown();
            // Its request may have to wait for a whole queue.
            let longest = 2 * patience + Duration::from_secs_f64(limits.max_time) * (u32::from(limits.queue) / 8 + 2);
            let _ = timeout(longest, connection).await;
        }
    }
    let _ = timeout(Duration::from_secs(3), linger(stream)).await;
}

/// Closing on unread data resets the connection, and a client that is still sending would never see its refusal.
async fn linger(mut stream: TcpStream) {
    let (_, mut discarded) = (stream.shutdown().await, vec![0; 32 * 1024]);
    while let Ok(Ok(1..)) = timeout(Duration::from_millis(250), stream.read(&mut discarded)).await {}
}
