//! Latency, throughput, overload and memory of the real binary, on a loopback port of its own.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Command, Stdio};
use std::time::Instant;

/// Six quantities, each of which leaves another number of parts for the last table of most shapes.
const QUANTITIES: &str = "10,50,100,250,500,1000";

struct Answer {
    status: String,
    milliseconds: f64,
}

/// Sixteen plies, at angles that change with `number`.
fn layup(number: usize) -> String {
    format!("[0/%2B-{}/90]2s", 1 + number % 89)
}

struct Load {
    address: String,
    process: u32,
    drawings: Vec<Vec<u8>>,
}

impl Load {
    /// `target` is what follows `/v1/`.
    fn send(&self, target: &str, drawing: usize) -> TcpStream {
        let (mut stream, body) =
            (TcpStream::connect(&self.address).expect("a connection"), &self.drawings[drawing % self.drawings.len()]);
        let head = format!(
            "POST /v1/{target} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: {}\r\n\r\n",
            body.len()
        );
        stream.write_all(&[head.as_bytes(), body].concat()).expect("the request is sent");
        stream
    }

    fn ask(&self, target: &str, drawing: usize) -> Answer {
        let started = Instant::now();
        let mut answer = Vec::new();
        self.send(target, drawing).read_to_end(&mut answer).expect("an answer");
        let status = String::from_utf8_lossy(&answer[9..12]).into_owned();
        Answer { status, milliseconds: 1e3 * started.elapsed().as_secs_f64() }
    }

    /// Each client asks `each` times, without a pause. `target` gets a number that no other request of the run has.
    fn run(&self, name: &str, clients: usize, each: usize, target: impl Fn(usize) -> String + Sync) {
        let ask = |number: usize| self.ask(&target(number), number);
        let started = Instant::now();
        let mut answers: Vec<Answer> = std::thread::scope(|scope| {
            let client =
                |client: usize| scope.spawn(move || (client * each..(client + 1) * each).map(ask).collect::<Vec<_>>());
            let running: Vec<_> = (0..clients).map(client).collect();
            running.into_iter().flat_map(|client| client.join().expect("a client")).collect()
        });
        let seconds = started.elapsed().as_secs_f64();
        answers.sort_by(|a, b| a.status.cmp(&b.status).then(a.milliseconds.total_cmp(&b.milliseconds)));
        for alike in answers.chunk_by(|a, b| a.status == b.status) {
            let [median, slow] = [50, 99].map(|percent| alike[(alike.len() * percent).div_ceil(100) - 1].milliseconds);
            let (status, count, rate) = (&alike[0].status, alike.len(), alike.len() as f64 / seconds);
            println!(
                "{name:32} {count:5} x {status} {rate:7.1}/s, median {median:6.1} ms, 99th {slow:6.1} ms, {}",
                self.memory()
            );
        }
    }

    /// A quote and a plain nest take turns, so that the machine's noise is the same for both. They run the same search,
    /// and a time limit that is never reached makes the cache tell them apart.
    fn compare_quote_with_nest(&self, rounds: usize) {
        let mut nest_ms = 0.0;
        let mut quote_ms = 0.0;
        for number in 0..rounds * self.drawings.len() {
            let search = format!("effort=quick&seed={}", 500 + number);
            let nest = self.ask(&format!("nest?{search}&time-limit=50"), number);
            let quantities = format!("quantities={QUANTITIES}&layup={}", layup(number));
            let quote = self.ask(&format!("quote?{search}&time-limit=51&{quantities}"), number);
            assert_eq!([nest.status, quote.status], ["200", "200"]);
            nest_ms += nest.milliseconds;
            quote_ms += quote.milliseconds;
        }
        println!("a quote of six quantities and 16 plies takes {:.2} times a plain nest", quote_ms / nest_ms);
    }

    fn memory(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process)).unwrap_or_default();
        status.lines().find_map(|line| line.strip_prefix("VmRSS:")).map_or("memory unknown", str::trim).into()
    }
}

fn main() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_preform"));
    command.args(["serve", "--listen", "127.0.0.1:0", "--rates", "examples/rates.toml"]);
    let mut server = command.stdout(Stdio::piped()).spawn().expect("the server starts");
    let mut log = BufReader::new(server.stdout.take().expect("its log")).lines().map_while(Result::ok);
    let address = log.next().and_then(|line| Some(line.split_once("http://")?.1.to_owned())).expect("its address");
    std::thread::spawn(move || log.count());
    let mut files: Vec<_> =
        std::fs::read_dir("fixtures/zoo").expect("the zoo").flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "dxf"));
    files.sort();
    let load = Load { address, process: server.id(), drawings: files.iter().flat_map(std::fs::read).collect() };

    // A new seed each time keeps the cache out of it.
    let fresh = |first: usize| move |number: usize| format!("nest?effort=quick&seed={}", first + number);
    load.run("1 client", 1, 33, fresh(1000));
    load.run("8 clients", 8, 50, fresh(2000));
    let thorough = load.send("nest?effort=thorough", 0);
    load.run("8 clients beside a thorough job", 8, 25, fresh(3000));
    drop(thorough);
    load.run("filling the cache", 1, load.drawings.len(), |_| "nest?effort=quick".into());
    load.run("cached, new quantity and layup", 1, 220, |number| {
        format!("nest?effort=quick&quantity={}&layup={}", 100 + number, layup(number))
    });
    load.run("cached, quote of six quantities", 1, 220, |number| {
        format!("quote?effort=quick&quantities={QUANTITIES}&layup={}", layup(number))
    });
    load.compare_quote_with_nest(6);
    load.run("100 clients at once", 100, 1, fresh(4000));
    for round in 0..5 {
        let mixed = |number: usize| match number % 100 {
            0 => fresh(10_000 * (round + 1))(number),
            1..50 => format!("nest?strategy=box&effort=quick&layup=0,90&format=all&seed={}", 2000 * round + number),
            _ => "nest?effort=quick&format=dxf".into(),
        };
        load.run("2,000 mixed requests", 8, 250, mixed);
    }
    server.kill().and_then(|()| server.wait()).expect("the server ends");
}
