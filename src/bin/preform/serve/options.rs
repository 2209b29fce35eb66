//! The server's flags.

use std::net::{SocketAddr, ToSocketAddrs};
use std::path::PathBuf;

use axum::http::{HeaderValue, Uri};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use preform_nest::Effort;
use preform_nest::job::Settings;

use crate::failure::Failure;
use crate::flags::number;

#[derive(Args)]
pub struct ServeArgs {
    /// Address and port; port 0 takes a free one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8640", value_parser = address)]
    pub listen: SocketAddr,
    /// A further name that Host and Origin may have, such as a proxy's; may be repeated
    #[arg(long, value_name = "NAME")]
    pub allow_host: Vec<String>,
    /// A site whose pages may call this server from a browser, such as https://shop.example; may be repeated
    #[arg(long, value_name = "URL", value_parser = origin)]
    #[allow(rustdoc::bare_urls, reason = "the comment is the flag's help")]
    pub allow_origin: Vec<HeaderValue>,
    /// Give the shop's cost with each quote, to whoever asks
    #[arg(long)]
    pub show_cost: bool,
    /// Log each request as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Settings file with the defaults; it is read once
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// The largest request body
    #[arg(long, value_name = "MB", default_value_t = 16.0, value_parser = number(0.001..=256.0))]
    pub max_body: f64,
    /// How long a request's headers, and then its body, may take to arrive
    #[arg(long, value_name = "SECONDS", default_value_t = 20.0, value_parser = number(0.1..=3600.0))]
    pub read_timeout: f64,
    /// How many quick jobs may wait; half as many standard ones, and an eighth as many thorough ones
    #[arg(long, value_name = "N", default_value_t = 32)]
    pub queue: u16,
    /// The highest effort that a client may ask for
    #[arg(long, value_name = "EFFORT", default_value = "thorough", value_parser = bounded_effort(), ignore_case = true)]
    pub max_effort: Effort,
    /// The longest search, and the highest time limit that a client may ask for
    #[arg(long, value_name = "SECONDS", default_value_t = 60.0, value_parser = number(0.0..=1e6))]
    pub max_time: f64,
}

impl Limits {
    pub fn body_bytes(&self) -> usize {
        (self.max_body * 1e6) as usize
    }

    /// Those that a client may ask for.
    pub fn efforts(&self) -> &'static [Effort] {
        let highest = Effort::ALL.iter().position(|&effort| effort == self.max_effort).unwrap_or(0);
        &Effort::ALL[..=highest]
    }

    pub fn require_within(&self, settings: &Settings) -> Result<(), Failure> {
        if !self.efforts().contains(&settings.search.effort) {
            let cause = format!("this server's highest effort is {}", self.max_effort);
            return Err(Failure::of_settings(&["effort"], cause, "Ask for that."));
        }
        if settings.search.time_limit.is_some_and(|limit| limit.as_secs_f64() > self.max_time) {
            let cause = format!("this server's longest time-limit is {} seconds", self.max_time);
            return Err(Failure::of_settings(&["time-limit"], cause, "Ask for that."));
        }
        Ok(())
    }
}

fn bounded_effort() -> impl TypedValueParser<Value = Effort> {
    PossibleValuesParser::new(Effort::ALL.iter().map(|effort| effort.name())).try_map(|name| name.parse::<Effort>())
}

fn address(text: &str) -> Result<SocketAddr, String> {
    let found = text.to_socket_addrs().ok().and_then(|addresses| addresses.min_by_key(SocketAddr::is_ipv6));
    found.ok_or_else(|| "give an address and a port, such as 127.0.0.1:8640".into())
}

/// As a browser writes it: in lower case, and without a path or the scheme's own port.
fn origin(text: &str) -> Result<HeaderValue, String> {
    let advice = "give the start of the site's address, such as https://shop.example or http://localhost:8000";
    let url: Uri = text.to_ascii_lowercase().parse().map_err(|_| advice)?;
    let (Some(scheme @ ("http" | "https")), Some(site), "/") = (url.scheme_str(), url.authority(), url.path()) else {
        return Err(advice.into());
    };
    let own_port = if scheme == "http" { ":80" } else { ":443" };
    let site = site.as_str().trim_end_matches(own_port);
    HeaderValue::try_from(format!("{scheme}://{site}")).map_err(|_| advice.into())
}
