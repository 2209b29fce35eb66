//! Group codes and values as text. The `dxf` crate's writer is not used: strict readers reject its
//! R12, its R2000 lacks owners, and it holds the whole drawing in memory.

use std::io::{self, Write};

use crate::geometry::Point;

/// Bytes are passed on in blocks of about this size, so the sink needs no buffer of its own.
const FLUSH_AT: usize = 1 << 16;

/// A nanometre, so that rounding never decides whether a gap is legal.
const LENGTH_DECIMALS: u32 = 6;

/// Of the largest `u64`.
const MOST_DIGITS: usize = 20;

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

    /// Right-aligned in three columns, as AutoCAD writes it.
    fn code(&mut self, code: u16) {
        let padding: &[u8] = match code {
            ..10 => b"  ",
            10..100 => b" ",
            _ => b"",
        };
        self.buffer.extend(padding);
        self.digits(code.into(), 1);
        self.buffer.extend(b"\r\n");
    }

    fn digits(&mut self, mut value: u64, at_least: usize) {
        let mut digits = [b'0'; MOST_DIGITS];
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
        self.decimal(code, value, LENGTH_DECIMALS)
    }

    /// `code` is that of x. DXF puts y ten codes on, and z twenty.
    pub fn xy(&mut self, code: u16, point: Point) -> &mut Self {
        self.length(code, point.x).length(code + 10, point.y)
    }

    pub fn xyz(&mut self, code: u16, point: Point) -> &mut Self {
        self.xy(code, point).text(code + 20, "0.0")
    }

    /// A fresh handle, in R2000.
    pub fn handle(&mut self, code: u16) -> &mut Self {
        let handle = format!("{:X}", self.next_handle);
        self.next_handle += 1;
        self.modern(&[(code, &handle)])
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
