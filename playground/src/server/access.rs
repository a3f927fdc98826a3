//! Access control: which hosts and origins the server answers, and the token that it may ask for.
//!
//! Any site that the user visits can make the browser send requests here. Their `Origin` gives them
//! away or, if the site has pointed its own name at this computer, their `Host`.

use std::net::{IpAddr, Ipv4Addr};

use super::http::Request;
use crate::response::{FORBIDDEN, Response};

/// Where a server listens, and for whom.
pub struct Access {
    /// The address to listen on.
    pub address: IpAddr,
    /// The names that it goes by, besides that address and those of loopback.
    pub hosts: Vec<String>,
    /// A secret that each browser has to bring once, as `?token=`. A cookie then keeps it.
    pub token: Option<String>,
}

impl Default for Access {
    fn default() -> Access {
        Access { address: Ipv4Addr::LOCALHOST.into(), hosts: Vec::new(), token: None }
    }
}

impl Access {
    /// Lets `request` in or refuses it. Gives the cookie to set, if any.
    pub(super) fn admit(&self, request: &Request, port: u16) -> Result<Option<String>, Response> {
        let refusal = |reason| Response::refusal(FORBIDDEN, reason);
        let host = match request.headers("host").collect::<Vec<_>>()[..] {
            [host] if self.is_own_host(host) => host,
            _ => return Err(refusal("this host name needs `enkel play --allow-host NAME`")),
        };
        if !request.headers("origin").all(|origin| self.is_own_origin(origin, host)) {
            return Err(refusal("a page from this origin needs `enkel play --allow-host NAME`"));
        }
        let Some(token) = &self.token else { return Ok(None) };
        // A browser sends a cookie to every port, so each server has one of its own.
        let cookie = format!("enkel-{port}={token}");
        let mut cookies = request.headers("cookie").flat_map(|header| header.split(';'));
        if request.query.split('&').any(|field| is_secret(field, &format!("token={token}"))) {
            Ok(Some(format!("{cookie}; HttpOnly; SameSite=Lax")))
        } else if cookies.any(|given| is_secret(given.trim(), &cookie)) {
            Ok(None)
        } else {
            Err(refusal("open the link that `enkel play` has printed, with its token"))
        }
    }

    /// A tunnel may bring the request from any port.
    fn is_own_host(&self, host: &str) -> bool {
        let is_bound = |address: IpAddr| address == self.address && !address.is_unspecified();
        is_loopback(host) || address_in(host).is_some_and(is_bound) || self.is_allowed(host)
    }

    fn is_own_origin(&self, origin: &str, host: &str) -> bool {
        // A proxy may add TLS, and may put its target in place of the host that it was asked for.
        let has_proxy = !self.hosts.is_empty();
        let site = origin.strip_prefix("http://");
        let site = site.or(origin.strip_prefix("https://").filter(|_| has_proxy));
        site.is_some_and(|site| {
            site.eq_ignore_ascii_case(host)
                || is_loopback(host) && self.is_allowed(site) && !is_loopback(site)
        })
    }

    fn is_allowed(&self, host: &str) -> bool {
        let is_named = |name: &str| self.hosts.iter().any(|it| it.eq_ignore_ascii_case(name));
        name_in(host).is_some_and(is_named)
    }
}

/// `NAME`, `NAME:PORT` or `[NAME]:PORT`
fn name_in(host: &str) -> Option<&str> {
    let (name, port) = match host.strip_prefix('[') {
        Some(bracketed) => bracketed.split_once(']')?,
        None => host.split_at(host.find(':').unwrap_or(host.len())),
    };
    let is_port = |port: &str| port.parse::<u16>().is_ok();
    (port.is_empty() || port.strip_prefix(':').is_some_and(is_port)).then_some(name)
}

fn address_in(host: &str) -> Option<IpAddr> {
    name_in(host)?.parse().ok()
}

fn is_loopback(host: &str) -> bool {
    name_in(host).is_some_and(|name| name.eq_ignore_ascii_case("localhost"))
        || address_in(host).is_some_and(|address| address.is_loopback())
}

/// Compares all the bytes, so that the time does not tell how many were right.
fn is_secret(given: &str, secret: &str) -> bool {
    let differences = given.bytes().zip(secret.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
    given.len() == secret.len() && differences == 0
}
