//! A threaded host that applies a checked rules file to its own structs: `cargo run --example triage`.

use std::sync::Arc;
use std::thread;

use chrono::NaiveDate;
use forthic_aot::{Result, Vm, forthic_module};
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
struct Ticket {
    title: &'static str,
    customer: &'static str,
    opened: NaiveDate,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Queue {
    Urgent,
    Normal,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Decision {
    queue: Queue,
    due: NaiveDate,
}

#[forthic_aot::module]
mod accounts {
    use std::collections::HashMap;
    use std::sync::Arc;

    /// The days within which each customer has been promised an answer.
    pub struct Contracts(pub HashMap<&'static str, u32>);

    pub fn response_days(
        #[state] contracts: &Arc<Contracts>,
        customer: &str,
    ) -> Result<u32, String> {
        contracts.0.get(customer).copied().ok_or_else(|| format!("{customer} has no contract"))
    }
}

forthic_module! { use accounts; mod rules = "examples/triage/rules.forthic"; }

/// Each thread has its own copy of the rules, and they share the contracts.
fn triage(tickets: &[Ticket], contracts: &Arc<accounts::Contracts>) -> Result<Vec<Decision>> {
    let decide = |tickets: &[Ticket]| -> Result<Vec<Decision>> {
        let mut vm = Vm::new();
        vm.set_state(Arc::clone(contracts));
        let mut rules = rules::Module::with_vm(vm)?;
        tickets.iter().map(|ticket| rules.decide(ticket)).collect()
    };
    thread::scope(|scope| {
        let workers: Vec<_> =
            tickets.chunks(2).map(|chunk| scope.spawn(move || decide(chunk))).collect();
        let decided = workers.into_iter().map(|worker| worker.join().expect("no worker panics"));
        Ok(decided.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    })
}

fn march(day: u32) -> NaiveDate {
    NaiveDate::from_ymd_opt(2025, 3, day).expect("a day of March")
}

fn decisions() -> Result<Vec<Decision>> {
    let contracts = accounts::Contracts([("north", 2), ("south", 10)].into());
    let tickets = [
        Ticket { title: "Typo on the invoice", customer: "north", opened: march(3) },
        Ticket { title: "Outage since noon", customer: "south", opened: march(4) },
        Ticket { title: "New logo", customer: "south", opened: march(5) },
    ];
    triage(&tickets, &Arc::new(contracts))
}

fn main() -> Result<()> {
    for Decision { queue, due } in decisions()? {
        println!("{queue:?}, due {due}");
    }
    Ok(())
}

#[test]
fn outages_are_urgent_and_the_rest_follow_their_contracts() -> Result<()> {
    let expected = [(Queue::Normal, 5), (Queue::Urgent, 4), (Queue::Normal, 15)];
    assert_eq!(decisions()?, expected.map(|(queue, day)| Decision { queue, due: march(day) }));
    Ok(())
}
