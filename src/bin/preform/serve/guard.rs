//! Keeps other sites' pages, which a user's browser runs, from using a server on loopback.

use std::net::IpAddr;

use axum::extract::Request;
use axum::http::uri::Authority;
use axum::http::{HeaderValue, Method, StatusCode, header};
use tower_http::cors::CorsLayer;

use super::refusal::Refusal;
use crate::failure::Failure;

pub struct Guard {
    pub is_loopback: bool,
    pub allowed_hosts: Vec<String>,
    /// The sites whose pages may call the server, and read its answers.
    pub allowed_origins: Vec<HeaderValue>,
}

fn authority(text: &str) -> Option<Authority> {
    text.parse::<Authority>().ok().filter(|_| !text.contains('@'))
}

fn is_loopback(host: &str) -> bool {
    host.eq_ignore_ascii_case("localhost")
        || host.trim_matches(['[', ']']).parse().is_ok_and(|address: IpAddr| address.is_loopback())
}

impl Guard {
    fn is_allowed(&self, own: &Authority) -> bool {
        self.allowed_hosts
            .iter()
            .any(|allowed| [own.host(), own.as_str()].iter().any(|own| allowed.eq_ignore_ascii_case(own)))
    }

    /// Tells browsers that the allowed origins may read the answers; `None` if there are none.
    pub fn sharing_with_other_sites(&self) -> Option<CorsLayer> {
        if self.allowed_origins.is_empty() {
            return None;
        }
        let sharing = CorsLayer::new()
            .allow_origin(self.allowed_origins.clone())
            .allow_methods([Method::GET, Method::POST])
            .allow_headers([header::CONTENT_TYPE])
            .expose_headers([header::RETRY_AFTER, header::CONTENT_DISPOSITION]);
        Some(sharing)
    }

    pub fn admit(&self, request: &Request) -> Result<(), Refusal> {
        if !self.is_loopback && self.allowed_hosts.is_empty() {
            return Ok(());
        }
        let foreign = |header: &str| {
            let cause = format!("this server does not answer to that {header}");
            let failure =
                Failure::new("forbidden", &cause, "Use the address that it listens on, or have it allow that name.");
            let message = format!("{cause}. Use the address that it listens on, or start it with --allow-host NAME.");
            Refusal::new(StatusCode::FORBIDDEN, failure.with_message(message))
        };
        let text = |value: &HeaderValue| String::from_utf8_lossy(value.as_bytes()).into_owned();
        let hosts: Vec<Option<Authority>> =
            request.headers().get_all(header::HOST).iter().map(|host| authority(&text(host))).collect();
        let [Some(host)] = &hosts[..] else { return Err(foreign("Host")) };
        if !is_loopback(host.host()) && !self.is_allowed(host) {
            return Err(foreign("Host"));
        }
        let origins = request.headers().get_all(header::ORIGIN).iter();
        for origin in origins.filter(|origin| !self.allowed_origins.contains(origin)).map(text) {
            let site = origin.strip_prefix("http://").or(origin.strip_prefix("https://")).and_then(authority);
            if !site.is_some_and(|site| site == *host || self.is_allowed(&site)) {
                return Err(foreign("Origin"));
            }
        }
        Ok(())
    }
}
