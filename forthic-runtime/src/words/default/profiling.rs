//! Words that count what runs and time it.

use crate::machine::Profile;
use crate::machine::builtin::Role;
use crate::{Record, Result, Value, Vm};

/// Each timestamp's label, its seconds since the start, and its seconds since the one before.
fn intervals(vm: &Vm) -> impl Iterator<Item = (&Value, f64, f64)> {
    let timestamps = vm.profile.iter().flat_map(|profile| &profile.timestamps);
    timestamps.scan(0.0, |previous, (label, time)| {
        Some((label, *time, time - std::mem::replace(previous, *time)))
    })
}

words!(
    /// Starts counting the words that run, and forgets any earlier profile.
    #[word(
        "PROFILE-START",
        "( -- )",
        example(
            "PROFILE-START [1 2] 'DUP *' MAP POP PROFILE-DATA ['word_counts' 'DUP'] REC@",
            "[2]"
        ),
        role(Role::StartProfile),
        impure()
    )]
    pub fn start_profile(vm: &mut Vm) -> Result<()> {
        vm.notice_profiling();
        vm.profile = Some(Box::new(Profile::start()));
        Ok(())
    }

    /// Notes the time under a label, while a profile is running.
    #[word(
        "PROFILE-TIMESTAMP",
        "( label -- )",
        example(
            "PROFILE-START 'half' PROFILE-TIMESTAMP PROFILE-DATA ['timestamps' 1 'label'] REC@",
            r#"["half"]"#
        ),
        impure()
    )]
    pub fn profile_timestamp(vm: &mut Vm, label: Value) -> Result<()> {
        if let Some(profile) = &mut vm.profile {
            profile.stamp(label);
        }
        Ok(())
    }

    /// Stops counting, and notes the time under the label `END`.
    #[word(
        "PROFILE-END",
        "( -- )",
        example(
            "PROFILE-START NOP PROFILE-END NOP PROFILE-DATA ['word_counts' 'NOP'] REC@",
            "[1]"
        ),
        impure()
    )]
    pub fn end_profile(vm: &mut Vm) -> Result<()> {
        if let Some(profile) = &mut vm.profile {
            profile.end();
        }
        Ok(())
    }

    /// Gives the latest profile: `word_counts` by name, most frequent first, and `timestamps`, each
    /// with a `label`, a `time` and a `delta` in seconds.
    #[word(
        "PROFILE-DATA",
        "( -- profile:record )",
        example(
            "PROFILE-START NOP NOP PROFILE-END PROFILE-DATA 'word_counts' REC@",
            r#"[{"NOP":2,"PROFILE-END":1}]"#
        ),
        impure()
    )]
    pub fn profile_data(vm: &Vm) -> Result<Value> {
        let counts = vm.profile.iter().flat_map(|profile| profile.counts());
        let counts: Record =
            counts.map(|(word, count)| (word.clone().into(), count.into())).collect();
        let timestamps = intervals(vm).map(|(label, time, delta)| {
            Value::from(Record::of([
                ("label", label.clone()),
                ("time", time.into()),
                ("delta", delta.into()),
            ]))
        });
        Ok(Record::of([("word_counts", counts.into()), ("timestamps", timestamps.collect())])
            .into())
    }

    /// Gives the latest profile as text.
    #[word(
        "PROFILE-REPORT",
        "( -- report:string )",
        example(
            "PROFILE-START NOP NOP PROFILE-END PROFILE-REPORT /N SPLIT 1 NTH STRIP",
            r#"["NOP: 2"]"#
        ),
        impure()
    )]
    pub fn profile_report(vm: &Vm) -> Result<Value> {
        let counts = vm.profile.iter().flat_map(|profile| profile.counts());
        let counts: String = counts.map(|(word, count)| format!("{word:>30}: {count}\n")).collect();
        let line = |(label, time, delta): (&Value, f64, f64)| {
            format!("{:>30}: {time:.3} ({delta:.3})\n", label.to_string())
        };
        let times: String = intervals(vm).map(line).collect();
        Ok(format!("Word counts:\n{counts}\nTimestamps (sec):\n{times}").into())
    }
);
