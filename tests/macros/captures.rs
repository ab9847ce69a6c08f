//! What a capture converts, and the fields that a type is known to have.

use std::collections::BTreeMap;

use forthic_aot::{Fields, Value, Vm, forthic, to_value};
use serde::{Serialize, Serializer};

/// Converting it fails.
#[derive(Clone, Copy)]
struct Unread;

impl Serialize for Unread {
    fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        Err(serde::ser::Error::custom("it was converted"))
    }
}

#[derive(Serialize, Fields)]
#[serde(rename_all = "camelCase")]
struct Order<T> {
    unit_cents: u32,
    extra: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    coupon: Option<&'static str>,
    #[serde(rename = "who")]
    customer: Customer,
    #[serde(skip)]
    _secret: (),
}

#[derive(Serialize, Fields)]
struct Customer {
    name: String,
    referrer: Option<Box<Customer>>,
}

/// The rows are alike up to `first_coupon`.
fn orders<T: Copy>(extra: T, first_coupon: u32) -> Vec<Order<T>> {
    let order = |index: u32| Order {
        unit_cents: index * 10,
        extra,
        coupon: (index >= first_coupon && index.is_multiple_of(2)).then_some("spring"),
        customer: Customer { name: format!("customer number {}", index % 3), referrer: None },
        _secret: (),
    };
    (0..150).map(order).collect()
}

#[test]
fn only_what_is_observed_is_converted() {
    let (orders, limit) = (orders(Unread, 999), 1000);
    let count: i64 = forthic! { $orders "'unitCents' REC@ $limit >" SELECT LENGTH }.unwrap();
    assert_eq!(count, 49);
    let by_name = BTreeMap::from([("all", &orders)]);
    let name: String = forthic! { $by_name "all" REC@ LAST ["who" "name"] REC@ }.unwrap();
    assert_eq!(name, "customer number 2");
    let error = (forthic! { $orders 3 NTH } as forthic_aot::Result<Value>).unwrap_err();
    assert!(error.message().contains("at `[0].extra`: it was converted"), "{error}");
}

#[test]
fn a_projected_capture_gives_what_the_interpreter_does_with_the_whole() {
    type Compiled = fn(&[Order<f64>]) -> forthic_aot::Result<Value>;
    macro_rules! programs {
        ($(|$rows:ident| $source:tt,)*) => { [$(($source, (|$rows| forthic!($source)) as Compiled)),*] };
    }
    let programs = programs![
        |rows| "$rows ^'unitCents' REC@ 300 >^ COUNT",
        |rows| "$rows ^'coupon' REC@^ SELECT ^'unitCents' REC@^ MAP",
        |rows| "$rows ^['who' 'name'] REC@^ GROUP-BY ^LAST 'extra' REC@^ MAP",
        |rows| "$rows DUP 77 NTH 'unitCents' REC@ SWAP LENGTH +",
        |rows| "$rows 140 DROP {'unitCents' 1} APPEND REVERSE ^'unitCents' REC@^ MAP",
        |rows| "$rows ^'unitCents' REC@ -1 *^ SORT-BY 2 TAKE ^'who' REC@^ MAP",
        |rows| "$rows ^'coupon' REC@ 1 -^ MAP",
        |rows| "$rows LENGTH",
    ];
    for (source, compiled) in programs {
        for rows in [0, 70, 999].map(|first_coupon| orders(1.5, first_coupon)) {
            let mut vm = Vm::new();
            vm.push(to_value(&rows).unwrap());
            let interpreted = vm.run(&source.replace("$rows", "")).map(|()| vm.pop().unwrap());
            let [compiled, interpreted] =
                [compiled(&rows), interpreted].map(|it| it.map_err(|it| it.message()));
            assert_eq!(compiled, interpreted, "{source}");
        }
    }
}

#[test]
fn a_field_can_be_captured() {
    struct Filter {
        limit: i64,
        range: (Unread, i64),
    }
    impl Filter {
        fn apply(&self, order: &Order<Unread>) -> (String, Vec<i64>) {
            forthic! { $order.customer.name [1 5 9] "DUP $self.limit > SWAP $self.range.1 < AND" SELECT }.unwrap()
        }
    }
    let filter = Filter { limit: 2, range: (Unread, 8) };
    assert_eq!(filter.apply(&orders(Unread, 0)[0]), ("customer number 0".to_owned(), vec![5]));
}

#[test]
fn a_layout_follows_serde() {
    #[derive(Serialize, Fields)]
    #[serde(tag = "kind")]
    struct Invoice {
        #[serde(flatten)]
        customer: Customer,
        lines: BTreeMap<String, Order<()>>,
    }
    let fault = |path: &str| {
        let steps: Vec<_> = path.split('.').map(|step| (step != "*").then_some(step)).collect();
        <[Invoice]>::LAYOUT_6.fault(&steps, "here").map(|message| message.as_str().to_owned())
    };
    for path in
        ["*.kind", "*.referrer.referrer.name", "*.lines.tea.unitCents", "*.lines.*.extra.any"]
    {
        assert_eq!(fault(path), None, "{path}");
    }
    for path in
        ["*.customer", "*.lines.*.unit_cents", "*.lines.*._secret", "*.lines.*.who.referrer.nam"]
    {
        assert!(fault(path).is_some(), "{path}");
    }
    let expected = "`Invoice` has no field `nam`, which is read at here. It has `kind` `lines` `name` `referrer`";
    assert_eq!(fault("*.nam").unwrap(), expected);
}

#[test]
fn fields_that_a_program_adds_and_types_that_are_inferred_later_still_build() {
    let (orders, key) = (orders((), 0), "made");
    let total: i64 = forthic! {
        $orders "1 'added' <REC! 2 $key <REC!" MAP "DUP 'added' REC@ SWAP 'made' REC@ +" MAP +
        $orders "{'n' 1} SWAP POP" MAP "'n' REC@" MAP + +
    }
    .unwrap();
    assert_eq!(total, 600);

    let read = |record| -> i64 { forthic! { $record "id" REC@ }.unwrap() };
    assert_eq!(read(serde_json::json!({"id": 4})), 4);
}
