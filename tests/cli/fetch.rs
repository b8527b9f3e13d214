//! Data sets: missing, fetched from a server on loopback, and checked.

use std::{
    io::{BufRead, BufReader, Write},
    net::TcpListener,
    process::Stdio,
};

use sha2::{Digest, Sha256};

use crate::lab::{Lab, assert_has, has};

const DATA: &str = "1 a b\n2 b c\n";

/// Serves [`DATA`] as `good.dat` and something else as `tampered.dat`. `flaky.dat` is [`DATA`] at the
/// fourth try, `dropped.dat` always breaks off, and `stalled.dat` never ends.
fn serve() -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || {
        let mut flaky = ["/busy.dat", "/dropped.dat", "/stalled.dat"].into_iter();
        let mut stalled = Vec::new();
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let request: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            let path = match request[0].split(' ').nth(1).unwrap() {
                "/flaky.dat" => flaky.next().unwrap_or("/good.dat"),
                path => path,
            };
            let (status, body) = match path {
                "/good.dat" => ("200 OK", DATA),
                "/tampered.dat" => ("200 OK", "1 a b\n9 b c\n"),
                "/dropped.dat" | "/stalled.dat" => ("200 OK", &DATA[..5]),
                "/busy.dat" => ("503 Service Unavailable", DATA),
                _ => ("404 Not Found", DATA),
            };
            write!(
                stream,
                "HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}",
                DATA.len()
            )
            .unwrap();
            stalled.extend((path == "/stalled.dat").then_some(stream));
        }
    });
    format!("http://{address}")
}

fn lab() -> Lab {
    let lab = Lab::with(
        "instances: [{dataset: good, with: {source: a, target: c}}, {generator: path, with: {edges: 1, contacts: 1}}]\n\
         solvers: [foremost]\nclaims: [{says: S, where: name == 'good', check: arrival == 2}]",
    );
    let (server, sum) = (
        serve(),
        Sha256::digest(DATA).iter().map(|byte| format!("{byte:02x}")).collect::<String>(),
    );
    let entry = |name| {
        format!(
            "  {name}: {{about: A., citation: Someone, terms: CC0, link: 'https://example.org/data', kind: contacts, with: {{columns: 't,u,v'}}, files: [{{url: '{server}/{name}.dat', sha256: {sum}}}]}}\n"
        )
    };
    lab.write(
        "list.yaml",
        format!(
            "version: 1\ndatasets:\n{}",
            ["good", "tampered", "gone", "flaky", "dropped", "stalled"].map(entry).concat()
        ),
    );
    lab
}

#[test]
fn without_its_data_a_run_is_missing_and_the_rest_still_runs() {
    let lab = lab();
    let counts = lab.exits(0, "run --datasets list.yaml --json").json();
    assert_eq!(
        (lab.column("status"), &counts["verdicts"]["not run"]),
        ("missing-data ok".into(), &1.into())
    );
    assert_has(
        &lab.read("reports/e/index.html"),
        "<pre>tempolab fetch good --datasets list.yaml</pre>",
    );

    assert_has(
        &lab.exits(0, "fetch good --datasets list.yaml").out,
        "fetched .tempolab/data/good/good.dat",
    );
    assert_has(&lab.exits(0, "fetch good --datasets list.yaml").out, "present");
    assert_eq!((lab.executed("--datasets list.yaml"), lab.column("status")), (1, "ok ok".into()));
    assert_has(
        &lab.read("reports/e/index.html"),
        "Someone. Terms: CC0. <a href=\"https://example.org/data\">",
    );
}

#[test]
fn a_download_is_kept_only_with_the_listed_checksum() {
    let lab = lab();
    let ran = lab.exits(2, "fetch tampered gone good --datasets list.yaml");
    assert_has(&ran.err, "tampered.dat: its SHA-256 is");
    assert_has(&ran.err, "gone.dat: http status: 404");
    assert_eq!(lab.files(".tempolab/data").into_values().collect::<Vec<_>>(), [DATA.as_bytes()]);
}

#[test]
fn a_copy_is_found_anywhere_under_the_folder_if_it_is_the_listed_one() {
    let lab = lab();
    lab.write("data/a/good.dat", "1 a b\n");
    lab.executed("--datasets list.yaml --data data");
    assert_has(&lab.column("message"), "does not have the listed SHA-256");
    lab.write("data/b/c/good.dat", DATA);
    assert_eq!(lab.executed("--datasets list.yaml --data data"), 1);
}

#[test]
fn a_busy_broken_or_stalled_server_is_tried_again_and_then_named() {
    let lab = lab();
    assert_has(&lab.exits(0, "fetch flaky --datasets list.yaml --timeout 2").out, "fetched");
    let errors = lab.exits(2, "fetch dropped stalled --datasets list.yaml --timeout 1").err;
    for name in ["dropped", "stalled"] {
        assert_has(&errors, &format!("{name}.dat: the connection broke off or stalled after"));
    }
    assert_eq!(lab.files(".tempolab/data").len(), 1);
}

#[test]
fn over_tls_it_trusts_the_certificates_that_the_system_is_told_to() {
    if !has("openssl version", "fetching over TLS, for want of OpenSSL") {
        return;
    }
    let lab = lab();
    lab.write("good.dat", DATA);
    lab.sh("key='-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1'
        openssl req -x509 $key -subj /CN=root -keyout root.key -out root.pem
        openssl req -x509 $key -subj /CN=server -keyout server.key -out server.pem -CA root.pem -CAkey root.key \
            -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE");
    let mut command = lab
        .shell("exec openssl s_server -WWW -accept 127.0.0.1:0 -cert server.pem -key server.key");
    let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(server.stdout.take().unwrap()).lines().map(Result::unwrap);
    let address = lines.find_map(|line| line.strip_prefix("ACCEPT ").map(str::to_owned)).unwrap();
    lab.sh(&format!("sed 's|http://[0-9.:]*|https://{address}|' list.yaml > secure.yaml"));

    let said = ["", "SSL_CERT_FILE=root.pem"].map(|trust| {
        lab.sh(&format!("{trust} tempolab fetch good --datasets secure.yaml 2>&1 || true"))
    });
    server.kill().unwrap();
    server.wait().unwrap();
    assert_has(&said[0], "UnknownIssuer");
    assert_has(&said[1], "fetched .tempolab/data/good/good.dat");
}

#[test]
fn the_shipped_data_sets_link_to_their_makers() {
    let lab = Lab::with(
        "instances: [{dataset: hospital}, {dataset: sioux-falls}]\nsolvers: [{command: [echo], parse: {}}]",
    );
    lab.executed("");
    for link in ["https://sociopatterns.org", "https://github.com/bstabler/TransportationNetworks"]
    {
        assert_has(&lab.read("reports/e/index.html"), &format!("<a href=\"{link}\">"));
    }
}
