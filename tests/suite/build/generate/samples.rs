//! The inputs of the families that are written as users write. They are well formed, but for
//! flaws in a few of them.

use fastrand::Rng;
use forthic_runtime::{Value, json};

/// For each input, the chance that a part has a flaw. Several flaws make it matter which comes first.
const FLAW_CHANCES: [f64; 5] = [0.0, 0.02, 0.0, 0.0, 0.08];

/// NULL, numbers that overflow, and wrong types.
const FLAWS: &[&str] = &[
    "null",
    "null",
    "9223372036854775807",
    "-9223372036854775808",
    "1e308",
    "2.5",
    "true",
    r#""x""#,
    "[1]",
    r#"{"a": 1}"#,
];

/// Writes JSON. Any field or item may be replaced by a flaw, and a field may be missing.
pub struct Sampler<'a> {
    rng: &'a mut Rng,
    flaw_chance: f64,
}

/// Several inputs for one program.
pub fn make(rng: &mut Rng, sample: fn(&mut Sampler<'_>) -> String) -> Value {
    let input = |&flaw_chance| json::parse(&sample(&mut Sampler { rng, flaw_chance }));
    FLAW_CHANCES.iter().map(input).map(|input| input.expect("well-formed JSON")).collect()
}

impl Sampler<'_> {
    fn is_flawed(&mut self) -> bool {
        self.rng.f64() < self.flaw_chance
    }

    fn or_flaw(&mut self, sound: String) -> String {
        if self.is_flawed() { self.pick(FLAWS) } else { sound }
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].to_owned()
    }

    fn text(&mut self, choices: &[&str]) -> String {
        format!("\"{}\"", self.pick(choices))
    }

    fn int(&mut self, least: i64, most: i64) -> String {
        self.rng.i64(least..=most).to_string()
    }

    /// Their sum depends on the order in which they are added.
    fn float(&mut self) -> String {
        self.pick(&["0.1", "0.7", "-2.25", "4.0", "19.99", "0.003", "1234567.89"])
    }

    fn truth(&mut self) -> String {
        self.pick(&["true", "true", "false"])
    }

    fn array(&mut self, length: usize, item: impl Fn(&mut Self, usize) -> String) -> String {
        let item = |index| {
            let sound = item(self, index);
            self.or_flaw(sound)
        };
        format!("[{}]", (0..length).map(item).collect::<Vec<_>>().join(","))
    }

    fn record<K: AsRef<str>>(&mut self, fields: impl IntoIterator<Item = (K, String)>) -> String {
        let mut entries = Vec::new();
        for (name, sound) in fields {
            let is_missing = self.is_flawed() && self.rng.u8(..3) == 0;
            if !is_missing {
                entries.push(format!("\"{}\":{}", name.as_ref(), self.or_flaw(sound)));
            }
        }
        // Records of one kind need not list their fields in one order.
        if self.rng.u8(..12) == 0 {
            self.rng.shuffle(&mut entries);
        }
        format!("{{{}}}", entries.join(","))
    }
}

pub fn for_loops(sampler: &mut Sampler<'_>) -> String {
    // A program reads few of these values, and should still meet a flaw.
    sampler.flaw_chance *= 2.0;
    let item = |sampler: &mut Sampler<'_>, _| {
        let side = [("side", sampler.int(1, 5))];
        let fields = [
            ("weight", sampler.int(1, 9)),
            ("share", sampler.float()),
            ("box", sampler.record(side)),
        ];
        sampler.record(fields)
    };
    let height = [("z", sampler.int(-3, 3))];
    let point = [("x", sampler.float()), ("at", sampler.record(height))];
    let fields = [
        ("n", sampler.int(3, 7)),
        ("k", sampler.int(0, 3)),
        ("seed", sampler.int(1, 999)),
        ("rate", sampler.pick(&["0.5", "-1.25", "2.0", "0.1"])),
        ("word", sampler.text(&["abracadabra", "añbañbbñaa"])),
        ("ints", sampler.array(9, |sampler, _| sampler.int(-4, 20))),
        ("floats", sampler.array(9, |sampler, _| sampler.float())),
        ("flags", sampler.array(9, |sampler, _| sampler.truth())),
        ("pairs", sampler.array(5, |sampler, _| sampler.array(2, |sampler, _| sampler.int(0, 7)))),
        ("grid", sampler.array(4, |sampler, _| sampler.array(4, |sampler, _| sampler.int(0, 9)))),
        ("items", sampler.array(5, item)),
        ("point", sampler.record(point)),
    ];
    sampler.record(fields)
}

pub fn for_updates(sampler: &mut Sampler<'_>) -> String {
    let size = sampler.rng.usize(200..700);
    let keys = sampler.array(12, |sampler, _| sampler.int(0, 9));
    // One flaw would be lost among so many values, and a flawed size would end every program at once.
    sampler.flaw_chance = 0.0;
    let counts = (0..size / 2).map(|key| (format!("k{key}"), (key % 7).to_string()));
    let fields = [
        ("size", size.to_string()),
        ("keys", keys),
        ("numbers", sampler.array(size, |sampler, _| sampler.int(0, 9))),
        ("counts", sampler.record(counts)),
    ];
    sampler.record(fields)
}

pub fn for_pipelines(sampler: &mut Sampler<'_>) -> String {
    let length = sampler.rng.usize(20..40);
    sampler.flaw_chance /= 2.0;
    sampler.array(length, order)
}

fn order(sampler: &mut Sampler<'_>, id: usize) -> String {
    let line = |sampler: &mut Sampler<'_>, _| {
        let fields = [
            ("sku", sampler.text(&["A", "B", "C"])),
            ("count", sampler.int(1, 5)),
            ("cents", sampler.int(0, 999)),
        ];
        sampler.record(fields)
    };
    let address = [("city", sampler.text(&["Oslo", "Łódź", "Lyon"])), ("zip", sampler.int(10, 99))];
    let customer = [
        ("name", sampler.text(&["Ann", "Bo", "a name too long to lie inside a value"])),
        ("tier", sampler.int(0, 3)),
        ("address", sampler.record(address)),
    ];
    let (tags, lines) = (sampler.rng.usize(..3), sampler.rng.usize(1..3));
    let fields = [
        ("id", id.to_string()),
        ("status", sampler.text(&["Open", "Done", "Review"])),
        ("region", sampler.text(&["north", "south", "east", "west"])),
        ("note", sampler.text(&["", "plain", r#"\"}],\\"#, r"a\nb\u00e9"])),
        ("units", sampler.int(1, 9)),
        ("price", sampler.float()),
        ("paid", sampler.truth()),
        ("code", sampler.text(&["7", "12", "300"])),
        ("tags", sampler.array(tags, |sampler, _| sampler.text(&["ui", "db", "ops"]))),
        ("customer", sampler.record(customer)),
        ("lines", sampler.array(lines, line)),
        ("unread", sampler.pick(&["null", "[[],{}]", r#"{"units":[-1e3]}"#])),
    ];
    let coupon = (sampler.rng.u8(..5) == 0).then(|| ("coupon", sampler.int(1, 9)));
    sampler.record(fields.into_iter().chain(coupon))
}
