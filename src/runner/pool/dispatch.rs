//! Chooses which order goes to which worker.

use std::sync::Arc;

use tempolab_core::{digest::Digest, error::Result};

use super::{
    Busy, Member, Pool,
    queue::{Lane, Rank},
};
use crate::{stages::Order, worker::Request};

/// The next thing to do for a lane.
struct Choice {
    rank: Rank,
    lane: Lane,
    /// If no worker holds the lane's network, the next step towards it.
    reload: Option<Arc<Order>>,
    threads: usize,
}

impl Pool<'_> {
    /// Gives out orders until the cores are taken, or nothing can start.
    pub(super) fn dispatch(&mut self) -> Result<()> {
        while !self.progress.is_cancelled() {
            let taken: usize =
                self.members.iter().filter_map(|it| Some(it.busy.as_ref()?.cores)).sum();
            let choices = self.queue.heads().filter_map(|(rank, order)| self.choice(rank, order));
            match choices.min_by_key(|choice| choice.rank) {
                Some(choice) if taken + choice.threads.min(self.cores) <= self.cores => {
                    self.send(choice)?
                }
                None if taken < self.cores && self.opened < self.chains.len() => {
                    self.open_chain()?
                }
                _ => break,
            }
        }
        self.dismiss_the_needless();
        Ok(())
    }

    fn choice(&self, rank: Rank, order: &Order) -> Option<Choice> {
        let lane = order.input();
        let mut needed = order;
        let mut reload = None;
        while let Some(source) = &needed.source {
            let content = needed.input()?;
            if self.idle_holder(content).is_some() {
                break;
            }
            if self.members.iter().any(|member| member.will_hold(content)) {
                return None;
            }
            needed = source;
            reload = Some(source.clone());
        }
        let rank = Rank { makes_network: needed.makes_network(), ..rank };
        Some(Choice { rank, lane, reload, threads: needed.threads })
    }

    fn idle_holder(&self, content: Digest) -> Option<usize> {
        self.members
            .iter()
            .position(|member| member.busy.is_none() && member.holds == Some(content))
    }

    fn send(&mut self, Choice { rank, lane, reload, threads }: Choice) -> Result<()> {
        let order = match reload {
            Some(order) => Order::clone(&order),
            None => self.queue.pop(lane).expect("it is the head of this lane"),
        };
        let at = match order.input() {
            Some(content) => self.holder_for(&order, content, rank.chain),
            None => self.blank_worker()?,
        };
        let member = &mut self.members[at];
        if order.input().is_some() || order.makes_network() {
            member.chain = rank.chain;
        }
        if order.makes_network() {
            member.holds = None;
            member.is_ancestor = false;
        }
        member.busy = Some(Busy {
            key: order.key,
            ticket: order.ticket,
            role: order.about.stage,
            reloads: order.expected.map(|content| (content, lane)),
            cores: threads.min(self.cores),
        });
        // If the worker has died, its missing reply tells.
        let _ = member.handle.send(&Request::Perform(Box::new(order)));
        Ok(())
    }

    /// An idle worker that holds this network. If it is the last, and others will need the network
    /// while it is busy or after it has transformed it, a twin stays behind.
    fn holder_for(&mut self, order: &Order, content: Digest, chain: usize) -> usize {
        let at = self.idle_holder(content).expect("the choice found one");
        let is_last =
            self.members.iter().filter(|it| it.busy.is_none() && it.holds == Some(content)).count()
                == 1;
        let cores_would_idle = self.cores > 1 && self.chains.len() - self.opened < self.cores;
        let is_wanted =
            order.makes_network() || (cores_would_idle && self.queue.has(Some(content)));
        if is_last
            && is_wanted
            && let Ok(handle) = self.members[at].handle.twin()
        {
            let is_ancestor = order.makes_network() || self.members[at].is_ancestor;
            let is_grown = self.members[at].is_grown;
            self.members.push(Member {
                holds: Some(content),
                chain,
                is_ancestor,
                is_grown,
                ..Member::new(handle)
            });
        }
        at
    }

    /// A worker that is small, and holds nothing of use.
    fn blank_worker(&mut self) -> Result<usize> {
        let blank = self
            .members
            .iter()
            .position(|it| it.busy.is_none() && !it.is_grown && !self.is_of_use(it));
        if blank.is_none() {
            self.members.push(Member::new(self.origin.twin()?));
        }
        Ok(blank.unwrap_or(self.members.len() - 1))
    }

    /// Whether some job may yet need the network that a worker holds.
    fn is_of_use(&self, member: &Member) -> bool {
        let chain = &self.chains[member.chain];
        let has_kin = self.chains[self.opened - 1..]
            .iter()
            .take(2)
            .any(|it| it.root == chain.root && it.unfinished > 0);
        member.holds.is_some()
            && (chain.unfinished > 0
                || self.queue.has(member.holds)
                || (has_kin && (member.is_ancestor || self.is_latest(member))))
    }

    /// Whether its chain is the last that was opened, or the one before. Two experiments may have
    /// the same instance, and then their chains follow one another.
    fn is_latest(&self, member: &Member) -> bool {
        member.chain + 2 >= self.opened
    }

    fn dismiss_the_needless(&mut self) {
        let mut blank = 0;
        for at in (0..self.members.len()).rev() {
            let member = &self.members[at];
            if member.busy.is_none() && !self.is_of_use(member) {
                blank += usize::from(!member.is_grown);
                if member.is_grown || blank > self.cores {
                    self.members.swap_remove(at);
                }
            }
        }
    }
}

impl Member {
    /// Whether it is busy, and will hold this network afterwards.
    fn will_hold(&self, content: Digest) -> bool {
        self.busy.as_ref().is_some_and(|busy| {
            self.holds == Some(content) || busy.reloads.is_some_and(|it| it.0 == content)
        })
    }
}
