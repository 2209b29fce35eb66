//! Latency, throughput, overload and memory of the real binary, on a loopback port of its own.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Command, Stdio};
use std::time::Instant;

struct Load {
    address: String,
    process: u32,
    drawings: Vec<Vec<u8>>,
}

impl Load {
    fn send(&self, query: &str, drawing: usize) -> TcpStream {
        let (mut stream, body) =
            (TcpStream::connect(&self.address).expect("a connection"), &self.drawings[drawing % self.drawings.len()]);
        let head = format!(
            "POST /v1/nest?{query} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: {}\r\n\r\n",
            body.len()
        );
        stream.write_all(&[head.as_bytes(), body].concat()).expect("the request is sent");
        stream
    }

    /// Each client asks `each` times, without a pause. `query` gets a number that no other request of the run has.
    fn run(&self, name: &str, clients: usize, each: usize, query: impl Fn(usize) -> String + Sync) {
        let ask = |number: usize| {
            let (started, mut answer) = (Instant::now(), Vec::new());
            self.send(&query(number), number).read_to_end(&mut answer).expect("an answer");
            (String::from_utf8_lossy(&answer[9..12]).into_owned(), 1e3 * started.elapsed().as_secs_f64())
        };
        let started = Instant::now();
        let mut answers: Vec<(String, f64)> = std::thread::scope(|scope| {
            let client =
                |client: usize| scope.spawn(move || (client * each..(client + 1) * each).map(ask).collect::<Vec<_>>());
            let running: Vec<_> = (0..clients).map(client).collect();
            running.into_iter().flat_map(|client| client.join().expect("a client")).collect()
        });
        let seconds = started.elapsed().as_secs_f64();
        answers.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        for alike in answers.chunk_by(|a, b| a.0 == b.0) {
            let [median, slow] = [50, 99].map(|percent| alike[(alike.len() * percent).div_ceil(100) - 1].1);
            let (status, count, rate) = (&alike[0].0, alike.len(), alike.len() as f64 / seconds);
            println!(
                "{name:32} {count:5} x {status} {rate:7.1}/s, median {median:6.1} ms, 99th {slow:6.1} ms, {}",
                self.memory()
            );
        }
    }

    fn memory(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process)).unwrap_or_default();
        status.lines().find_map(|line| line.strip_prefix("VmRSS:")).map_or("memory unknown", str::trim).into()
    }
}

fn main() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_preform"));
    let mut server =
        command.args(["serve", "--listen", "127.0.0.1:0"]).stdout(Stdio::piped()).spawn().expect("the server starts");
    let mut log = BufReader::new(server.stdout.take().expect("its log")).lines().map_while(Result::ok);
    let address = log.next().and_then(|line| Some(line.split_once("http://")?.1.to_owned())).expect("its address");
    std::thread::spawn(move || log.count());
    let mut files: Vec<_> =
        std::fs::read_dir("fixtures/zoo").expect("the zoo").flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "dxf"));
    files.sort();
    let load = Load { address, process: server.id(), drawings: files.iter().flat_map(std::fs::read).collect() };

    // A new seed each time keeps the cache out of it.
    let fresh = |first: usize| move |number: usize| format!("effort=quick&seed={}", first + number);
    load.run("1 client", 1, 33, fresh(1000));
    load.run("8 clients", 8, 50, fresh(2000));
    let thorough = load.send("effort=thorough", 0);
    load.run("8 clients beside a thorough job", 8, 25, fresh(3000));
    drop(thorough);
    load.run("filling the cache", 1, load.drawings.len(), |_| "effort=quick".into());
    load.run("cached, new quantity and layup", 1, 220, |number| {
        format!("effort=quick&quantity={}&layup=[0/%2B-{}/90]2s", 100 + number, 1 + number % 89)
    });
    load.run("100 clients at once", 100, 1, fresh(4000));
    for round in 0..5 {
        let mixed = |number: usize| match number % 100 {
            0 => fresh(10_000 * (round + 1))(number),
            1..50 => format!("strategy=box&effort=quick&layup=0,90&format=all&seed={}", 2000 * round + number),
            _ => "effort=quick&format=dxf".into(),
        };
        load.run("2,000 mixed requests", 8, 250, mixed);
    }
    server.kill().and_then(|()| server.wait()).expect("the server ends");
}
