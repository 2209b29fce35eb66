//! A running server, and plain HTTP to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStdout, Stdio};

use serde_json::Value;

use crate::support::*;

/// The real binary on a free loopback port, in a folder of its own.
pub struct Server {
    pub child: Child,
    pub log: BufReader<ChildStdout>,
    pub address: String,
    pub sandbox: Sandbox,
}

/// One file of a form.
pub struct Field<'a> {
    pub name: &'a str,
    pub file: &'a str,
    pub content: &'a [u8],
}

pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn read(mut stream: TcpStream) -> Self {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let end = bytes.windows(4).position(|four| four == b"\r\n\r\n").unwrap();
        let head = String::from_utf8_lossy(&bytes[..end]).to_lowercase();
        Self { status: head[9..12].parse().unwrap(), head, body: bytes[end + 4..].to_vec() }
    }

    #[track_caller]
    pub fn expect(self, status: u16, words: &str) -> Self {
        let body = String::from_utf8_lossy(&self.body);
        assert!(
            self.status == status && (body.contains(words) || self.head.contains(words)),
            "{}\n{body:.900}",
            self.head
        );
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }
}

impl Server {
    pub fn start(flags: &str) -> Self {
        Self::start_in(Sandbox::with_brackets(&["bracket.dxf"]), flags)
    }

    pub fn start_in(sandbox: Sandbox, flags: &str) -> Self {
        let mut child = sandbox
            .command(&format!("serve --listen 127.0.0.1:0 --json {flags}"))
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let log = BufReader::new(child.stdout.take().unwrap());
        let mut server = Self { child, log, address: String::new(), sandbox };
        server.address = server.next_line()["url"].as_str().unwrap().replace("http://", "");
        server
    }

    pub fn next_line(&mut self) -> Value {
        let mut line = String::new();
        self.log.read_line(&mut line).unwrap();
        serde_json::from_str(&line).unwrap()
    }

    /// `headers` end in a line break each.
    pub fn send(&self, request: &str, headers: &str, body: &[u8]) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let host = if headers.contains("Host:") { String::new() } else { format!("Host: {}\r\n", self.address) };
        let length = if headers.contains("Content-Length") {
            String::new()
        } else {
            format!("Content-Length: {}\r\n", body.len())
        };
        write!(stream, "{request} HTTP/1.1\r\n{host}{length}{headers}Connection: close\r\n\r\n").unwrap();
        stream.write_all(body).unwrap();
        stream
    }

    pub fn post(&self, target: &str, body: &[u8]) -> Reply {
        Reply::read(self.send(&format!("POST {target}"), "", body))
    }

    pub fn get(&self, target: &str, headers: &str) -> Reply {
        Reply::read(self.send(&format!("GET {target}"), headers, b""))
    }

    pub fn post_files(&self, target: &str, files: &[(&str, &[u8])]) -> Reply {
        self.post_form(target, files.iter().map(|&(file, content)| Field { name: "file", file, content }))
    }

    pub fn post_form<'a>(&self, target: &str, fields: impl Iterator<Item = Field<'a>>) -> Reply {
        let mut body = Vec::new();
        for Field { name, file, content } in fields {
            write!(body, "--cut\r\nContent-Disposition: form-data; name=\"{name}\"; filename=\"{file}\"\r\n\r\n")
                .unwrap();
            body.extend([content, &b"\r\n"[..]].concat());
        }
        body.extend(b"--cut--\r\n");
        Reply::read(self.send(&format!("POST {target}"), "Content-Type: multipart/form-data; boundary=cut\r\n", &body))
    }

    /// A thorough search that has its lane's only place, which a second one proves by being refused.
    pub fn occupy(&self, settings: &str) -> TcpStream {
        loop {
            let stream = self.send(&format!("POST /v1/nest?effort=thorough{settings}"), "", &bracket());
            for _ in 0..20 {
                std::thread::sleep(std::time::Duration::from_millis(20));
                if self.post("/v1/nest?effort=thorough", b"").status == 503 {
                    return stream;
                }
            }
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}
