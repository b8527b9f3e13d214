fn main() -> std::io::Result<()> {
    tempolab_fingerprint::emit()
}
