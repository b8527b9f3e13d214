//! A plain connection scan with footpaths: flat arrays of 32-bit numbers, and one pass over the
//! connections in order of departure.

use tempolab_core::graph::{
    Time, Vertex,
    timetable::{Timetable, Vehicle},
};

pub const NEVER: i32 = i32::MAX;

/// Times are seconds since the timetable begins.
struct Connection {
    departure: i32,
    arrival: i32,
    from: u32,
    to: u32,
    run: u32,
    may_board: bool,
    may_alight: bool,
}

pub struct Scan {
    connections: Vec<Connection>,
    run_count: usize,
    /// For each stop, where a change leads and how long it takes. It may lead to the stop itself.
    footpaths: Vec<Vec<(usize, i32)>>,
}

impl Scan {
    /// It knows no rule that names a trip or a route, and no linked trips.
    pub fn new(timetable: &Timetable) -> Self {
        let seconds = |time: Time| (time - timetable.begins()) as i32;
        let mut connections = Vec::new();
        let mut run = 0;
        for [left, reached] in timetable.calls().array_windows() {
            if !left.goes_on {
                run += 1;
                continue;
            }
            connections.push(Connection {
                departure: seconds(left.departure),
                arrival: seconds(reached.arrival),
                from: left.stop.index() as u32,
                to: reached.stop.index() as u32,
                run,
                may_board: left.may_board,
                may_alight: reached.may_alight,
            });
        }
        connections.sort_by_key(|connection| (connection.departure, connection.arrival));

        let transfers = timetable.transfers();
        let footpaths = (0..transfers.stop_count()).map(Vertex::new).map(|stop| {
            let here = (stop, Vehicle::default());
            let in_place = transfers.change(here, here).map(|length| (stop, length));
            let paths = timetable.walks_from(stop).chain(in_place);
            paths.map(|(to, length)| (to.index(), length as i32)).collect()
        });
        Self { connections, run_count: run as usize + 1, footpaths: footpaths.collect() }
    }

    /// The earliest arrival at each stop. It can be too late where a rider has to change between
    /// connections that take no time, since it sees each connection once.
    pub fn earliest_arrivals(&self, source: usize, start: i32) -> Vec<i32> {
        let stop_count = self.footpaths.len();
        let mut arrival = vec![NEVER; stop_count];
        let mut alighted = vec![NEVER; stop_count];
        let mut ready = vec![NEVER; stop_count];
        let mut is_boarded = vec![false; self.run_count];
        for &(to, length) in &self.footpaths[source] {
            (arrival[to], ready[to]) = (start + length, start + length);
        }
        (arrival[source], ready[source]) = (start, start);

        let first = self.connections.partition_point(|connection| connection.departure < start);
        for connection in &self.connections[first..] {
            let &Connection { departure, arrival: now, from, to, run, .. } = connection;
            if is_boarded[run as usize]
                || (ready[from as usize] <= departure && connection.may_board)
            {
                is_boarded[run as usize] = true;
                let to = to as usize;
                if now < alighted[to] && connection.may_alight {
                    alighted[to] = now;
                    arrival[to] = arrival[to].min(now);
                    for &(next, length) in &self.footpaths[to] {
                        ready[next] = ready[next].min(now + length);
                        arrival[next] = arrival[next].min(now + length);
                    }
                }
            }
        }
        arrival
    }
}
