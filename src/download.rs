//! Downloads a file. It is the only use of the network.

use std::{
    fs::File,
    io::{self, Read, Seek, Write},
    sync::Arc,
    time::Duration,
};

use ureq::{
    Agent,
    tls::{Certificate, RootCerts, TlsConfig},
};

const MOST_BYTES: u64 = 16 << 30;
const ATTEMPTS: u32 = 4;

#[derive(Debug, thiserror::Error)]
pub(crate) enum DownloadError {
    #[error(transparent)]
    Request(ureq::Error),
    #[error("the connection broke off or stalled after {bytes} bytes: {cause}")]
    Broken { bytes: u64, cause: io::Error },
    #[error("it is longer than {} GiB", MOST_BYTES >> 30)]
    TooLong,
    #[error(transparent)]
    Disk(io::Error),
}

impl DownloadError {
    /// Whether another attempt may go better.
    fn may_pass(&self) -> bool {
        match self {
            Self::Request(ureq::Error::StatusCode(code)) => {
                matches!(code, 408 | 429 | 500 | 502..=504)
            }
            // A certificate that is not trusted comes as invalid data.
            Self::Request(ureq::Error::Io(error)) => error.kind() != io::ErrorKind::InvalidData,
            Self::Request(error) => {
                matches!(error, ureq::Error::Timeout(_) | ureq::Error::ConnectionFailed)
            }
            Self::Broken { .. } => true,
            Self::TooLong | Self::Disk(_) => false,
        }
    }
}

pub(crate) struct Downloader {
    agent: Agent,
    /// The pause before the second attempt. Each later one is twice as long.
    first_pause: Duration,
}

impl Downloader {
    /// It gives up on a server that says nothing for `patience`. It trusts the system's certificates,
    /// or those of `SSL_CERT_FILE` and `SSL_CERT_DIR`.
    #[expect(
        deprecated,
        reason = "ring lacks post-quantum key exchange, which public files with a checksum do not need, and builds far faster"
    )]
    pub fn new(patience: Duration) -> Self {
        let roots = rustls_native_certs::load_native_certs().certs;
        let roots: Vec<_> =
            roots.iter().map(|root| Certificate::from_der(root).to_owned()).collect();
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::new_with_certs(&roots))
            .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .timeout_connect(Some(patience))
            .timeout_per_read(Some(patience));
        Self { agent: config.build().new_agent(), first_pause: patience / 30 }
    }

    pub fn download(&self, url: &str, sink: &mut File) -> Result<(), DownloadError> {
        let mut attempt = 1;
        loop {
            match self.attempt(url, sink) {
                Err(error) if error.may_pass() && attempt < ATTEMPTS => {
                    std::thread::sleep(self.first_pause * (1 << (attempt - 1)));
                    sink.set_len(0).and_then(|()| sink.rewind()).map_err(DownloadError::Disk)?;
                    attempt += 1;
                }
                result => return result,
            }
        }
    }

    fn attempt(&self, url: &str, sink: &mut File) -> Result<(), DownloadError> {
        let response = self
            .agent
            .get(url)
            .header("Accept-Encoding", "identity")
            .call()
            .map_err(DownloadError::Request)?;
        let mut body = response.into_body().into_reader();
        let mut buffer = vec![0; 1 << 16];
        let mut bytes = 0;
        while bytes <= MOST_BYTES {
            let length =
                body.read(&mut buffer).map_err(|cause| DownloadError::Broken { bytes, cause })?;
            if length == 0 {
                return Ok(());
            }
            sink.write_all(&buffer[..length]).map_err(DownloadError::Disk)?;
            bytes += length as u64;
        }
        Err(DownloadError::TooLong)
    }
}
