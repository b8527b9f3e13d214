//! Road networks in the TNTP format, with a model for their travel times.
//!
//! The files hold no distributions, so the model is this project's own. A link takes its free-flow
//! time plus a gamma-distributed delay. The delay's mean is `delay` times the free-flow time, plus
//! the link's congestion delay at its equilibrium flow by the file's own BPR function. Its standard
//! deviation is `spread` times its mean. A link's cost is its length.

use std::collections::HashMap;

use statrs::function::gamma::gamma_lr;

use super::{Loaded, RoadModel, travel_times::MAX_MASSES, unpack, unpack::Lines};
use crate::{
    catalog::{InputFile, Instance, Network},
    error::{Error, Result, counted, excerpt},
    graph::{Distribution, Graph, Names, TravelTimes, Vertex},
};

/// The share of a delay's upper tail that is cut off.
const TAIL: f64 = 1e-4;

pub(super) fn is_tntp(lines: &mut Lines) -> Result<bool> {
    if lines
        .peek(0)?
        .is_some_and(|line| line.split_whitespace().eq(["From", "To", "Volume", "Cost"]))
    {
        return Err(Error::in_file(
            lines.path,
            "this is a TNTP file of flows; read its network, with flow=THIS_FILE",
        ));
    }
    for ahead in 0..20 {
        if lines.peek(ahead)?.is_some_and(|line| line.trim_start().starts_with("<NUMBER OF")) {
            return Ok(true);
        }
    }
    Ok(false)
}

struct Road {
    ends: (u32, u32),
    length: f64,
    time: Distribution,
}

pub(super) fn read(mut lines: Lines, model: &RoadModel) -> Result<Loaded> {
    let flows = model.flow.as_ref().map(read_flows).transpose()?;
    let mut metadata = HashMap::new();
    let (mut roads, mut masses) = (Vec::new(), 0);
    while lines.advance()? {
        let line = lines.current().trim();
        if let Some((key, value)) = line.strip_prefix('<').and_then(|line| line.split_once('>')) {
            metadata.insert(key.to_owned(), value.trim().parse::<u32>().ok());
        } else if !line.is_empty() && !line.starts_with('~') {
            let road = model.road(line, flows.as_ref()).map_err(|cause| lines.error(cause))?;
            masses += road.time.masses().len();
            if masses > MAX_MASSES {
                return Err(lines.error("the travel times need too many steps; raise `step`"));
            }
            roads.push(road);
        }
    }
    let stated = |key: &str| metadata.get(key).copied().flatten();
    if roads.is_empty()
        || stated("NUMBER OF LINKS").is_some_and(|links| links as usize != roads.len())
    {
        let cause =
            format!("it has {}, which is not its <NUMBER OF LINKS>", counted(roads.len(), "link"));
        return Err(Error::in_file(lines.path, cause));
    }

    let mut nodes: Vec<u32> = roads.iter().flat_map(|road| [road.ends.0, road.ends.1]).collect();
    nodes.sort_unstable();
    nodes.dedup();
    let names: Names = nodes.iter().map(u32::to_string).collect();
    let vertex = |node| Vertex::new(nodes.partition_point(|&other| other < node));
    let first_through = stated("FIRST THRU NODE").unwrap_or(1);
    let zones = nodes.iter().filter(|&&node| node < first_through).map(|&node| vertex(node));
    let link_count = roads.len();

    let arcs = roads.iter().map(|road| (vertex(road.ends.0), vertex(road.ends.1))).collect();
    let (times, costs) = roads.into_iter().map(|road| (road.time, road.length)).unzip();
    let network = TravelTimes::new(Graph::new(nodes.len(), arcs, true), times, costs);
    let mut instance = Instance::new(Network::TravelTimes(network), names);
    instance.zones = zones.collect();
    let notes = (!instance.zones.is_empty()).then(|| {
        let zones = counted(instance.zones.len(), "zone");
        format!("it has {zones}, at which a route may start or end, but through which none passes")
    });
    let reading = vec![
        ("packing", lines.packing.to_owned()),
        ("format", "TNTP".to_owned()),
        ("rows", link_count.to_string()),
        ("unit of time", format!("{} s", model.step)),
    ];
    Ok(Loaded { instance, reading, notes: notes.into_iter().collect() })
}

type Flows = HashMap<(u32, u32), f64>;

/// The two nodes that start a line, and the `N` numbers after them.
fn fields<const N: usize>(line: &str, names: [&str; N]) -> Result<((u32, u32), [f64; N]), String> {
    let mut words = line.split([' ', '\t', ';', ':']).filter(|word| !word.is_empty());
    let mut node = || {
        words.next().and_then(|word| word.parse().ok()).ok_or("expected the numbers of two nodes")
    };
    let ends = (node()?, node()?);
    let mut numbers = [0.0; N];
    for (number, name) in numbers.iter_mut().zip(names) {
        let word = words.next().ok_or_else(|| format!("the link has no {name}"))?;
        let parsed = word.parse().ok().filter(|x: &f64| x.is_finite() && *x >= 0.0);
        *number =
            parsed.ok_or_else(|| format!("the {name} `{}` is no number ≥ 0", excerpt(word)))?;
    }
    Ok((ends, numbers))
}

fn read_flows(InputFile(path): &InputFile) -> Result<Flows> {
    unpack::open(path, None, |mut lines| {
        let mut flows = Flows::new();
        while lines.advance()? {
            if lines.current().trim_start().starts_with(|c: char| c.is_ascii_digit()) {
                let (ends, [volume]) =
                    fields(lines.current(), ["volume"]).map_err(|cause| lines.error(cause))?;
                flows.insert(ends, volume);
            }
        }
        Ok(flows)
    })
}

impl RoadModel {
    fn road(&self, line: &str, flows: Option<&Flows>) -> Result<Road, String> {
        let (ends, [capacity, length, minutes, b, power]) =
            fields(line, ["capacity", "length", "free-flow time", "B", "power"])?;
        let congestion = match flows.map(|flows| flows.get(&ends)) {
            None => 0.0,
            Some(Some(volume)) => b * libm::pow(volume / capacity, power),
            Some(None) => return Err("the flow file does not have this link".to_owned()),
        };
        let free = minutes * 60.0 / self.step;
        let time = self.distribution(free, free * (self.delay + congestion));
        Ok(Road {
            ends,
            length,
            time: time.ok_or("the link's time is out of range; raise `step`")?,
        })
    }

    /// `free` plus a delay of this mean, to the nearest step. A link that takes any time at all
    /// takes at least one step.
    fn distribution(&self, free: f64, mean_delay: f64) -> Option<Distribution> {
        let least = if free > 0.0 { free.round().max(1.0) } else { 0.0 };
        let shape = 1.0 / (self.spread * self.spread);
        let within = |time: f64| match time + 0.5 - free {
            _ if mean_delay < 1e-9 => 1.0,
            delay => gamma_lr(shape, delay.max(1e-9) * shape / mean_delay),
        };
        let latest = Distribution::LATEST as f64;
        if !(least + mean_delay <= latest && within(latest) >= 1.0 - TAIL) {
            return None;
        }
        let (mut weights, mut covered) = (Vec::new(), 0.0);
        while covered < 1.0 - TAIL {
            let now = within(least + weights.len() as f64).max(covered);
            weights.push(now - covered);
            covered = now;
        }
        Some(Distribution::from_weights(least as usize, weights))
    }
}
