//! Group codes and values as text. The `dxf` crate's writer is not used: strict readers reject its
//! R12, its R2000 lacks owners, and it holds the whole drawing in memory.

use std::io::{self, Write};

use crate::geometry::Point;

const FLUSH_AT: usize = 1 << 16;

pub(super) struct Groups<W: Write> {
    sink: W,
    buffer: Vec<u8>,
    /// R2000 and later have handles, owners and subclass markers.
    pub is_modern: bool,
    next_handle: u64,
}

impl<W: Write> Groups<W> {
    pub fn new(sink: W, is_modern: bool, first_handle: u64) -> Self {
        Self { sink, buffer: Vec::with_capacity(2 * FLUSH_AT), is_modern, next_handle: first_handle }
    }

    fn code(&mut self, code: u16) {
        self.buffer.extend(&b"  "[code.max(1).ilog10().min(2) as usize..]);
        self.digits(code.into(), 1);
        self.buffer.extend(b"\r\n");
    }

    fn digits(&mut self, mut value: u64, at_least: usize) {
        let mut digits = [b'0'; 20];
        let mut first = digits.len();
        while value > 0 {
            first -= 1;
            digits[first] += (value % 10) as u8;
            value /= 10;
        }
        self.buffer.extend(&digits[first.min(digits.len() - at_least)..]);
    }

    pub fn text(&mut self, code: u16, text: &str) -> &mut Self {
        self.code(code);
        self.buffer.extend(text.as_bytes());
        self.buffer.extend(b"\r\n");
        self
    }

    pub fn texts(&mut self, groups: &[(u16, &str)]) -> &mut Self {
        groups.iter().fold(self, |this, &(code, text)| this.text(code, text))
    }

    /// Groups that R12 does not have.
    pub fn modern(&mut self, groups: &[(u16, &str)]) -> &mut Self {
        self.texts(if self.is_modern { groups } else { &[] })
    }

    /// Fixed-point by hand, which is several times as fast as float formatting.
    pub fn decimal(&mut self, code: u16, value: f64, decimals: u32) -> &mut Self {
        let unit = 10_u64.pow(decimals);
        let scaled = (value.abs() * unit as f64).round() as u64;
        self.code(code);
        if value < 0.0 && scaled > 0 {
            self.buffer.push(b'-');
        }
        self.digits(scaled / unit, 1);
        self.buffer.push(b'.');
        self.digits(scaled % unit, decimals as usize);
        while self.buffer.ends_with(b"0") && !self.buffer.ends_with(b".0") {
            self.buffer.pop();
        }
        self.buffer.extend(b"\r\n");
        self
    }

    pub fn length(&mut self, code: u16, value: f64) -> &mut Self {
        self.decimal(code, value, 6)
    }

    pub fn xy(&mut self, code: u16, point: Point) -> &mut Self {
        self.length(code, point.x).length(code + 10, point.y)
    }

    pub fn xyz(&mut self, code: u16, point: Point) -> &mut Self {
        self.xy(code, point).text(code + 20, "0.0")
    }

    /// A fresh handle, in R2000.
    pub fn handle(&mut self, code: u16) -> &mut Self {
        self.next_handle += 1;
        self.modern(&[(code, &format!("{:X}", self.next_handle - 1))])
    }

    /// Passes on what has gathered, if that is much.
    pub fn drain(&mut self) -> io::Result<()> {
        if self.buffer.len() >= FLUSH_AT {
            self.sink.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.sink.write_all(&self.buffer)?;
        self.sink.flush()
    }
}
