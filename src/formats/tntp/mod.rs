//! Road networks in the TNTP format.

mod model;
mod step;
mod unit;

use std::collections::{HashMap, VecDeque};

use tempolab_core::{
    catalog::{Args, InputFile, Instance, Network},
    error::{Error, Result, counted, excerpt},
    graph::{Distribution, Graph, Names, TravelTimes, Vertex},
};

use crate::{
    Loaded,
    doubt::Stop,
    lines::Lines,
    options::{RoadModel, TimeUnit, road_params},
    travel_times::MAX_MASSES,
};

/// It is `inf` for a link that is closed.
const FREE_TIME: &str = "free-flow time";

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

/// A line of a network file.
struct Link {
    line: usize,
    ends: (u32, u32),
    capacity: f64,
    length: f64,
    free_time: f64,
    /// The two constants of its BPR function.
    b: f64,
    power: f64,
    /// Its equilibrium flow.
    volume: Option<f64>,
}

/// A network file as it stands.
#[derive(Default)]
struct Sheet {
    links: Vec<Link>,
    metadata: HashMap<String, Option<u32>>,
    /// The lines that name the columns.
    headers: Vec<String>,
}

pub(super) fn read(mut lines: Lines, args: &Args, unit: Option<TimeUnit>) -> Result<Loaded, Stop> {
    let model: &RoadModel = &args.clone().complete(&road_params()).map_err(Error::new)?.read();
    let mut sheet = Sheet::read(&mut lines)?;
    let mut notes = Vec::new();
    if let Some(file) = &model.flow {
        let unused = sheet.add_flows(read_flows(file)?, &lines)?;
        if unused > 0 {
            notes.push(format!("{} in the file of `flow` for no link", counted(unused, "flow")));
        }
    }
    let mut nodes: Vec<u32> = sheet.links.iter().flat_map(|it| [it.ends.0, it.ends.1]).collect();
    nodes.sort_unstable();
    nodes.dedup();
    let names: Names = nodes.iter().map(u32::to_string).collect();
    let vertex = |node| Vertex::new(nodes.partition_point(|&other| other < node));

    let link_count = sheet.links.len();
    sheet.links.retain(|link| link.free_time.is_finite());
    let closed = link_count - sheet.links.len();
    if closed > 0 {
        notes.push(format!("{} with an infinite time left out", counted(closed, "closed link")));
    }
    let unit = unit.map_or_else(|| unit::of(&sheet, lines.path), Ok)?;
    let seconds = unit.seconds().real();
    let free_times: Vec<f64> = sheet
        .links
        .iter()
        .map(|link| link.free_time * seconds)
        .filter(|&time| time > 0.0)
        .collect();
    if args.get("step").is_none() {
        step::check(&free_times, model.step, lines.path)?;
    }
    let raised = free_times.iter().filter(|&&time| time < model.step / 2.0).count();
    if raised > 0 {
        notes.push(format!("{} of under half a step raised to one step", counted(raised, "link")));
    }

    let times = travel_times(&sheet.links, model, seconds, &lines)?;
    let arcs = sheet.links.iter().map(|link| (vertex(link.ends.0), vertex(link.ends.1))).collect();
    let costs = sheet.links.iter().map(|link| link.length).collect();
    let network = TravelTimes::new(Graph::new(nodes.len(), arcs, true), times, costs);
    let mut instance = Instance::new(Network::TravelTimes(network), names);
    let first_through = sheet.stated("FIRST THRU NODE").unwrap_or(1);
    instance.zones = nodes.iter().filter(|&&it| it < first_through).map(|&it| vertex(it)).collect();
    if !instance.zones.is_empty() {
        let zones = counted(instance.zones.len(), "zone");
        notes.push(format!(
            "it has {zones}, at which a route may start or end, but through which none passes"
        ));
    }
    let reading = vec![
        ("packing", lines.packing()),
        ("format", "TNTP".to_owned()),
        ("rows", link_count.to_string()),
        ("unit of the file", unit.words().to_owned()),
        ("unit of time", format!("{} s", model.step)),
    ];
    Ok(Loaded { instance, reading, notes })
}

impl Sheet {
    fn read(lines: &mut Lines) -> Result<Self> {
        let mut sheet = Self::default();
        while lines.advance()? {
            let line = lines.current().trim();
            if line.starts_with('~') || line.starts_with("<ORIGINAL HEADER>") {
                sheet.headers.push(line.to_lowercase());
            } else if let Some((key, value)) =
                line.strip_prefix('<').and_then(|it| it.split_once('>'))
            {
                sheet.metadata.insert(key.to_owned(), value.trim().parse().ok());
            } else if !line.is_empty() {
                let (ends, [capacity, length, free_time, b, power]) =
                    fields(line, ["capacity", "length", FREE_TIME, "B", "power"])
                        .map_err(|cause| lines.error(cause))?;
                let line = lines.number();
                let volume = None;
                sheet.links.push(Link {
                    line,
                    ends,
                    capacity,
                    length,
                    free_time,
                    b,
                    power,
                    volume,
                });
            }
        }
        let count = sheet.links.len();
        if count == 0 || sheet.stated("NUMBER OF LINKS").is_some_and(|it| it as usize != count) {
            let links = counted(count, "link");
            let cause = format!("it has {links}, which is not its <NUMBER OF LINKS>");
            return Err(Error::in_file(lines.path, cause));
        }
        Ok(sheet)
    }

    fn stated(&self, key: &str) -> Option<u32> {
        *self.metadata.get(key)?
    }

    /// Gives each link its flow, and counts the flows that are left over. Parallel links take
    /// theirs in the order of the two files.
    fn add_flows(&mut self, mut flows: Flows, lines: &Lines) -> Result<usize> {
        for link in &mut self.links {
            link.volume = flows.get_mut(&link.ends).and_then(VecDeque::pop_front);
            if link.volume.is_none() && link.free_time.is_finite() {
                let cause = match flows.contains_key(&link.ends) {
                    true => "the flow file has fewer links between these nodes; each needs its own",
                    false => "the flow file does not have this link",
                };
                return Err(Error::at_line(lines.path, link.line, cause));
            }
        }
        Ok(flows.values().map(VecDeque::len).sum())
    }
}

fn travel_times(
    links: &[Link],
    model: &RoadModel,
    unit: f64,
    lines: &Lines,
) -> Result<Vec<Distribution>> {
    let mut times = Vec::new();
    let mut masses = 0;
    for link in links {
        let fault = |cause: &str| Error::at_line(lines.path, link.line, cause);
        let time = model.time(link, unit);
        let time = time.ok_or_else(|| {
            fault(&format!(
                "the link's time of {}, with its delay, is over {} steps; raise `step`, or give \
                 `time_unit` if the file has a smaller unit",
                link.free_time,
                Distribution::LATEST
            ))
        })?;
        masses += time.masses().len();
        if masses > MAX_MASSES {
            return Err(fault("the travel times need too many steps; raise `step`"));
        }
        times.push(time);
    }
    Ok(times)
}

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
        let parsed =
            word.parse().ok().filter(|x: &f64| *x >= 0.0 && (x.is_finite() || name == FREE_TIME));
        *number =
            parsed.ok_or_else(|| format!("the {name} `{}` is no number ≥ 0", excerpt(word)))?;
    }
    Ok((ends, numbers))
}

/// The flows between two nodes, one for each of their links.
type Flows = HashMap<(u32, u32), VecDeque<f64>>;

fn read_flows(file: &InputFile) -> Result<Flows> {
    let mut flows = Flows::new();
    for (number, line) in (1..).zip(crate::read_lines(file)?) {
        if line.trim_start().starts_with(|c: char| c.is_ascii_digit()) {
            let (ends, [volume]) = fields(&line, ["volume"])
                .map_err(|cause| Error::at_line(&file.0, number, cause))?;
            flows.entry(ends).or_default().push_back(volume);
        }
    }
    Ok(flows)
}
