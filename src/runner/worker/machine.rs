//! What a record says of the machine that made it.

use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};
use tempolab_spec::results::Machine;

pub(super) fn this_one(shared_by: Option<usize>) -> Machine {
    let wanted = RefreshKind::nothing()
        .with_cpu(CpuRefreshKind::nothing())
        .with_memory(MemoryRefreshKind::nothing().with_ram());
    let system = System::new_with_specifics(wanted).ok();
    let brand =
        system.as_ref().and_then(|system| system.cpus().first()).map(|cpu| cpu.brand().trim());
    Machine {
        processor: brand
            .filter(|brand| !brand.is_empty())
            .unwrap_or(std::env::consts::ARCH)
            .to_owned(),
        shared_by,
        system: System::long_os_version().unwrap_or_else(|_| std::env::consts::OS.to_owned()),
        memory: system.map_or(0, |system| system.total_memory()),
    }
}
