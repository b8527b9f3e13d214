//! Text that a page holds deflated, in Base64, for its script to unpack.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::{Compression, write::ZlibEncoder};
use tempolab_spec::privacy::{self, Secrets};

/// Paths and secrets are hidden first, since they could not be found in the page afterwards.
pub(super) fn text(text: &str) -> String {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    let text = privacy::scrubbed(text, Secrets::Evident, None);
    let deflated = encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish());
    BASE64_STANDARD.encode(deflated.expect("memory takes it"))
}

/// An element that the script replaces by `html`.
pub(super) fn element(html: &str) -> String {
    let script = format!(r#"<script type="application/zlib">{}</script>"#, text(html));
    format!(r#"<div class="packed unshown">This needs JavaScript.{script}</div>"#)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_has_no_path_of_the_project() {
        let path = format!("{}/a.csv", tempolab_spec::files::project().display());
        let bytes = BASE64_STANDARD.decode(text(&path)).unwrap();
        let unpacked = std::io::read_to_string(flate2::read::ZlibDecoder::new(&bytes[..]));
        assert_eq!(unpacked.unwrap(), "‹project›/a.csv");
    }
}
