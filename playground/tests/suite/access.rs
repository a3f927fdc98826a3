//! Which hosts, origins and tokens the server takes. Every request goes to loopback.

use enkel_playground::Access;

use crate::client::Client;

#[track_caller]
fn check(client: &Client, cases: &[(u16, &str)]) {
    let port = client.host.split_once(':').unwrap().1;
    for &(status, headers) in cases {
        let headers = headers.replace("PORT", port);
        for start in ["GET /", "GET /main.js", "GET /api/setup", "POST /api/tab/a"] {
            let rest = "Content-Length: 13\r\n\r\n{\"do\":\"stop\"}";
            let response = client.send(format!("{start} HTTP/1.1\r\n{headers}\r\n{rest}"));
            assert_eq!(response.status, status, "{start} with {headers}");
        }
    }
}

#[test]
fn loopback_is_answered_on_any_port_and_no_other_host_or_origin_is() {
    let cases = [
        (200, "Host: 127.0.0.1:PORT"),
        (200, "host: LocalHost:PORT\r\norigin: http://localhost:PORT"),
        (200, "Host: 127.0.0.1"),
        (200, "Host: localhost:9000\r\nOrigin: http://localhost:9000"),
        (200, "Host: [::1]:9000\r\nOrigin: http://[::1]:9000"),
        (403, "Accept: */*"),
        (403, "Host: other.test:PORT"),
        (403, "Host: 0.0.0.0:PORT"),
        (403, "Host: localhost.other.test:PORT"),
        (403, "Host: localhost:PORT@other.test"),
        (403, "Host: 127.0.0.1.other.test"),
        (403, "Host: other.test:PORT\r\nOrigin: http://other.test:PORT"),
        (403, "Host: 127.0.0.1:PORT\r\nHost: other.test"),
        (403, "Host: 127.0.0.1:PORT\r\nOrigin: http://other.test"),
        (403, "Host: 127.0.0.1:PORT\r\nOrigin: http://127.0.0.1:1"),
        (403, "Host: 127.0.0.1:PORT\r\nOrigin: https://127.0.0.1:PORT"),
        (403, "Host: 127.0.0.1:PORT\r\nOrigin: null"),
    ];
    check(&Client::start(), &cases);
}

#[test]
fn an_allowed_name_is_answered_directly_and_through_a_proxy() {
    let cases = [
        (200, "Host: 127.0.0.1:PORT"),
        (200, "Host: lab.test:9000\r\nOrigin: http://lab.test:9000"),
        (200, "Host: Lab.Test\r\nOrigin: https://lab.test"),
        (200, "Host: localhost:PORT\r\nOrigin: https://lab.test"),
        (200, "Host: localhost:PORT\r\nOrigin: https://localhost:PORT"),
        (403, "Host: sub.lab.test"),
        (403, "Host: lab.test.other.test"),
        (403, "Host: lab.test:9000\r\nOrigin: http://lab.test:9001"),
        (403, "Host: lab.test\r\nOrigin: https://other.test"),
        (403, "Host: other.test\r\nOrigin: https://lab.test"),
    ];
    let access = Access { hosts: vec!["lab.test".to_owned()], ..Access::default() };
    check(&Client::start_with(access), &cases);
}

#[test]
fn a_token_is_needed_once_and_then_kept_in_a_cookie() {
    let client = Client::start_with(Access { token: Some("s3".to_owned()), ..Access::default() });
    for query in ["", "?token=", "?token=s", "?token=s33", "?other=s3"] {
        let refused = client.get(&format!("/{query}"));
        assert_eq!(refused.status, 403, "{query}");
        assert!(!refused.head.contains("s3") && !refused.body.contains("s3"));
    }
    let port = client.host.split_once(':').unwrap().1;
    let cookie = format!("Set-Cookie: enkel-{port}=s3; HttpOnly; SameSite=Lax");
    assert!(client.get("/?from=slides&token=s3").head.contains(&cookie));
    let cases = [
        (200, "Host: localhost:9000\r\nCookie: theme=dark; enkel-PORT=s3"),
        (403, "Host: localhost:9000"),
        (403, "Host: localhost:9000\r\nCookie: enkel-PORT=s4"),
        (403, "Host: other.test\r\nCookie: enkel-PORT=s3"),
        (403, "Host: localhost\r\nOrigin: http://other.test\r\nCookie: enkel-PORT=s3"),
    ];
    check(&client, &cases);
}
