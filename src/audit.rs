//! Judges claims under other seeds than their specs' own.

use tempolab_core::digest::Digest;
use tempolab_runner::{Event, Stop};
use tempolab_spec::{
    Variant,
    analysis::{Audit, Judged},
    results::Sheet,
};

use crate::pipeline::Pipeline;

/// Judges each claim under the `seeds` root seeds that follow its spec's own, and stores that.
pub(crate) fn audit(pipeline: &mut Pipeline, own: Variant, seeds: u64) -> Result<(), Stop> {
    let mut audited: Vec<Audited> =
        pipeline.run(own, None, |own| Ok(own.judged.iter().map(Audited::of).collect()))?;
    for seed_offset in 1..=seeds {
        pipeline.progress.tell(Event::Doing(format!("seed {seed_offset} of {seeds}")));
        pipeline.run(Variant { seed_offset, ..own }, None, |other| {
            audited.iter_mut().zip(other.judged).for_each(|(audited, judged)| audited.add(judged));
            Ok(())
        })?;
    }
    for (key, audit) in audited.iter().flat_map(|audited| &audited.claims) {
        if audit.seeds() > 0 {
            pipeline.store().save_audit(*key, audit)?;
        }
    }
    Ok(())
}

/// The audits of one experiment's claims, while they are being made.
struct Audited {
    /// The keys of its runs under its own seed.
    runs: Vec<Option<Digest>>,
    claims: Vec<(Digest, Audit)>,
}

impl Audited {
    fn of(judged: &Judged) -> Self {
        let audit = Audit { starts_all_commands: true, ..Audit::default() };
        let claims = judged.audit_keys().into_iter().map(|key| (key, audit.clone())).collect();
        Self { runs: run_keys(judged.sheet), claims }
    }

    fn add(&mut self, judged: &Judged) {
        let depends_on_seed = run_keys(judged.sheet) != self.runs;
        for ((_, audit), judgement) in self.claims.iter_mut().zip(&judged.claims) {
            if judgement.claim.comparable.is_none() {
                audit.add(judged.sheet.experiment.seed, judgement);
                audit.depends_on_seed |= depends_on_seed;
                audit.has_faults |= judged.has_faults();
            }
        }
    }
}

fn run_keys(sheet: &Sheet) -> Vec<Option<Digest>> {
    sheet.rows().map(|row| row.outcome()?.key).collect()
}
