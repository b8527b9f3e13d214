//! Headless Firefox, through Marionette on loopback. Debian has no WebDriver server for it.

use std::{
    cell::RefCell,
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Child, Command, Stdio},
};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::{Browser, Order};
use crate::lab::wait_for;

const PREFERENCES: &str = r#"
user_pref("marionette.port", 0);
user_pref("network.dns.disabled", true);
user_pref("network.proxy.type", 0);
"#;

pub struct Firefox {
    process: Child,
    connection: RefCell<BufReader<TcpStream>>,
    _profile: TempDir,
}

impl Firefox {
    pub fn start() -> Self {
        let profile = tempfile::tempdir().unwrap();
        fs::write(profile.path().join("user.js"), PREFERENCES).unwrap();
        let process = Command::new("firefox-esr")
            .args(["--headless", "--marionette", "--offline", "--no-remote", "--profile"])
            .arg(profile.path())
            .env("HOME", profile.path())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let port = || -> Option<u16> {
            fs::read_to_string(profile.path().join("MarionetteActivePort"))
                .ok()?
                .trim()
                .parse()
                .ok()
        };
        wait_for("Firefox to listen", || port().is_some());
        let stream = TcpStream::connect(("127.0.0.1", port().unwrap())).unwrap();
        let browser =
            Self { process, connection: RefCell::new(BufReader::new(stream)), _profile: profile };
        assert_eq!(browser.receive()["marionetteProtocol"], 3);
        browser.call("WebDriver:NewSession", json!({}));
        browser
    }

    /// A message is its length in bytes, a colon and JSON.
    fn receive(&self) -> Value {
        let mut connection = self.connection.borrow_mut();
        let mut length = Vec::new();
        connection.read_until(b':', &mut length).unwrap();
        let length = String::from_utf8(length).unwrap().trim_end_matches(':').parse().unwrap();
        serde_json::from_reader(connection.by_ref().take(length)).unwrap()
    }

    fn call(&self, name: &str, body: Value) -> Value {
        let message = json!([0, 1, name, body]).to_string();
        write!(self.connection.borrow_mut().get_mut(), "{}:{message}", message.len()).unwrap();
        let reply = self.receive();
        assert!(reply[2].is_null(), "{name}: {reply}");
        reply[3]["value"].clone()
    }
}

impl Browser for Firefox {
    fn send(&self, order: Order, body: Value) -> Value {
        self.call(&format!("WebDriver:{order:?}"), body)
    }
}

impl Drop for Firefox {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
