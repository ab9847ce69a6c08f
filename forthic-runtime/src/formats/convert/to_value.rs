//! A serde `Serializer` that makes values.

use std::any::type_name;
use std::cell::RefCell;
use std::fmt::Display;

use chrono::{FixedOffset, NaiveDate, NaiveDateTime, NaiveTime};
use foldhash::HashMap;
use serde::ser::{self, Error as _};
use serde::{Serialize, Serializer};

use super::Mismatch;
use super::own_types::{HANDED, WHOLE};
use super::table::Table;
use crate::formats::Projection;
use crate::value::{DateTime, KeyList, Time};
use crate::{Record, Value};

/// Fewer structs are quicker to convert one by one.
const FEWEST_ROWS: usize = 16;

type Result<T = Value> = std::result::Result<T, Mismatch>;

/// A struct that fits in the `table` is added to that, and gives a mark.
#[inline(always)]
pub(super) fn convert<T: Serialize + ?Sized>(
    value: &T,
    observed: &'static Projection,
    table: Option<&mut Table>,
) -> Result {
    let value = value.serialize(Writer { observed, table })?;
    Ok(value.as_str().and_then(|text| temporal(type_name::<T>(), text)).unwrap_or(value))
}

/// chrono shows serde only text, so its types are known by their names.
#[inline]
fn temporal(rust_type: &str, text: &str) -> Option<Value> {
    let stem = |name: &'static str| name.split('<').next().unwrap_or(name);
    let is = |chrono_type| rust_type.contains(stem(chrono_type));
    if !rust_type.contains("chrono::") {
        None
    } else if is(type_name::<NaiveDateTime>()) {
        Some(DateTime::from(text.parse::<NaiveDateTime>().ok()?.and_utc().fixed_offset()).into())
    } else if is(type_name::<chrono::DateTime<FixedOffset>>()) {
        Some(DateTime::from(text.parse::<chrono::DateTime<FixedOffset>>().ok()?).into())
    } else if is(type_name::<NaiveTime>()) {
        Some(Time::from(text.parse::<NaiveTime>().ok()?).into())
    } else {
        text.parse().ok().filter(|_| is(type_name::<NaiveDate>())).map(Value::Date)
    }
}

#[inline]
pub(super) fn integer(int: impl TryInto<i64> + Display + Copy) -> Result {
    int.try_into()
        .map(Value::Int)
        .map_err(|_| Mismatch::custom(format_args!("the integer {int} does not fit in 64 bits")))
}

/// `value`, under the name of its enum variant if it has one.
fn tagged(variant: Option<&str>, value: Value) -> Value {
    match variant {
        Some(name) => Record::from_iter([(name.into(), value)]).into(),
        None => value,
    }
}

struct Writer<'t> {
    observed: &'static Projection,
    table: Option<&'t mut Table>,
}

impl Writer<'_> {
    /// For what a variant holds, which is a field of a record.
    fn inside(self, variant: &str) -> Self {
        Self {
            observed: self.observed.of_field(variant).unwrap_or(&Projection::Whole),
            table: None,
        }
    }

    fn parts(self, capacity: usize) -> Parts {
        let (variant, keys, table, count) = Default::default();
        let values = Vec::with_capacity(capacity);
        Parts { observed: self.observed, variant, keys, values, table, count }
    }
}

macro_rules! scalars {
    ($($method:ident($type:ty) = $convert:expr;)*) => {$(
        #[inline]
        fn $method(self, scalar: $type) -> Result {
            $convert(scalar)
        }
    )*};
}

fn plain(scalar: impl Into<Value>) -> Result {
    Ok(scalar.into())
}

impl<'t> Serializer for Writer<'t> {
    type Ok = Value;
    type Error = Mismatch;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Parts;
    type SerializeMap = Parts;
    type SerializeStruct = Fields<'t>;
    type SerializeStructVariant = Fields<'t>;

    scalars! {
        serialize_bool(bool) = plain;
        serialize_i8(i8) = integer;
        serialize_i16(i16) = integer;
        serialize_i32(i32) = integer;
        serialize_i64(i64) = integer;
        serialize_i128(i128) = integer;
        serialize_u8(u8) = integer;
        serialize_u16(u16) = integer;
        serialize_u32(u32) = integer;
        serialize_u64(u64) = integer;
        serialize_u128(u128) = integer;
        serialize_f32(f32) = |float| plain(f64::from(float));
        serialize_f64(f64) = plain;
        serialize_char(char) = |character| plain(String::from(character));
        serialize_str(&str) = plain;
        serialize_bytes(&[u8]) = |bytes: &[u8]| Ok(bytes.iter().map(|&byte| Value::Int(byte.into())).collect());
        serialize_unit_struct(&'static str) = |_| plain(Value::Null);
    }

    fn serialize_none(self) -> Result {
        Ok(Value::Null)
    }

    fn serialize_unit(self) -> Result {
        Ok(Value::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result {
        convert(value, self.observed, None)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result {
        plain(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &str, value: &T) -> Result {
        if name != WHOLE {
            return convert(value, self.observed, None);
        }
        HANDED.set(Some(Value::Null));
        value.serialize(self).map(|_| HANDED.take().unwrap_or_default())
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Result {
        convert(value, self.inside(variant).observed, None)
            .map(|value| tagged(Some(variant), value))
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Parts> {
        let length = length.unwrap_or(0);
        let is_partial = matches!(
            self.observed.of_items(),
            Some(Projection::Parts { .. } | Projection::ByKind { .. })
        );
        if is_partial && length >= FEWEST_ROWS {
            return Ok(Parts { table: Some(Table::for_rows(length)), ..self.parts(0) });
        }
        Ok(self.parts(length))
    }

    fn serialize_tuple(self, length: usize) -> Result<Parts> {
        self.serialize_seq(Some(length))
    }

    fn serialize_tuple_struct(self, _: &str, length: usize) -> Result<Parts> {
        self.serialize_tuple(length)
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Result<Parts> {
        Ok(Parts { variant: Some(variant), ..self.inside(variant).serialize_tuple(length)? })
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Parts> {
        Ok(self.parts(length.unwrap_or(0)))
    }

    #[inline(always)]
    fn serialize_struct(self, _: &str, length: usize) -> Result<Fields<'t>> {
        let Self { observed, table } = self;
        let own = table.is_none().then(|| (Vec::with_capacity(length), Vec::with_capacity(length)));
        Ok(Fields { observed, variant: None, table, position: 0, own })
    }

    fn serialize_struct_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Result<Fields<'t>> {
        Ok(Fields {
            variant: Some(variant),
            ..self.inside(variant).serialize_struct(name, length)?
        })
    }
}

/// A sequence or a map that is being filled.
struct Parts {
    observed: &'static Projection,
    variant: Option<&'static str>,
    /// A map's.
    keys: Vec<Value>,
    values: Vec<Value>,
    /// In place of `values`, while the items are structs with the same fields.
    table: Option<Table>,
    count: usize,
}

impl Parts {
    #[inline(always)]
    fn add_item<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        let Some(observed) = self.observed.of_items() else { return Ok(()) };
        let item = convert(item, observed, self.table.as_mut())
            .map_err(|error| error.inside(&self.count.into()))?;
        self.count += 1;
        if self.table.is_some() && matches!(item, Value::Mark) {
            std::mem::forget(item);
            return Ok(());
        }
        if let Some(table) = self.table.take() {
            self.values = table.into_array().into_vec();
        }
        self.values.push(item);
        Ok(())
    }
}

/// A struct that is being filled.
struct Fields<'t> {
    observed: &'static Projection,
    variant: Option<&'static str>,
    /// While it is like the table's rows.
    table: Option<&'t mut Table>,
    position: usize,
    /// Its names and values, once it is known to be no row.
    own: Option<(Vec<&'static str>, Vec<Value>)>,
}

impl Fields<'_> {
    #[inline(always)]
    fn add<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
        if let Some(table) = &mut self.table
            && let Some(column) = table.column(self.position, name, self.observed)
        {
            self.position += 1;
            if let Some(observed) = column {
                table.values.push(field(name, value, observed)?);
            }
            return Ok(());
        }
        self.add_own(name, value)
    }

    #[inline(never)]
    fn add_own<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
        if let Some(observed) = self.observed.of_field(name) {
            let (names, values) = self.own();
            values.push(field(name, value, observed)?);
            names.push(name);
        } else {
            self.own();
        }
        Ok(())
    }

    fn own(&mut self) -> &mut (Vec<&'static str>, Vec<Value>) {
        let taken_back = self.table.take().map(|table| table.take_back(self.position));
        self.own.get_or_insert(taken_back.unwrap_or_default())
    }

    #[inline(always)]
    fn finish(mut self) -> Result {
        let is_row = self.table.as_mut().is_some_and(|table| table.end_row(self.position));
        if is_row { Ok(Value::Mark) } else { self.into_record() }
    }

    fn into_record(mut self) -> Result {
        thread_local! {
            /// So that the records of one struct share their keys.
            static KEY_LISTS: RefCell<HashMap<Vec<&'static str>, KeyList>> = RefCell::default();
        }
        let (names, values) = std::mem::take(self.own());
        let new = |names: &Vec<&str>| KeyList::new(names.iter().map(|&name| name.into()));
        let keys =
            KEY_LISTS.with_borrow_mut(|all| all.entry(names).or_insert_with_key(new).clone());
        if keys.len() != values.len() {
            return Err(Mismatch::custom("a struct has two fields of one name"));
        }
        Ok(tagged(self.variant, Record::with_key_list(keys, values).into()))
    }
}

#[inline(always)]
fn field<T: Serialize + ?Sized>(name: &str, value: &T, observed: &'static Projection) -> Result {
    convert(value, observed, None).map_err(|error| error.inside(&name.into()))
}

macro_rules! sequences {
    ($($kind:ident::$method:ident)*) => {$(
        impl ser::$kind for Parts {
            type Ok = Value;
            type Error = Mismatch;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.add_item(value)
            }

            fn end(self) -> Result {
                let items = self.table.map_or_else(|| self.values.into(), Table::into_array);
                Ok(tagged(self.variant, items.into()))
            }
        }
    )*};
}

sequences! {
    SerializeSeq::serialize_element
    SerializeTuple::serialize_element
    SerializeTupleStruct::serialize_field
    SerializeTupleVariant::serialize_field
}

macro_rules! structs {
    ($($kind:ident)*) => {$(
        impl ser::$kind for Fields<'_> {
            type Ok = Value;
            type Error = Mismatch;

            #[inline(always)]
            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
                self.add(name, value)
            }

            #[inline(always)]
            fn end(self) -> Result {
                self.finish()
            }
        }
    )*};
}

structs!(SerializeStruct SerializeStructVariant);

impl ser::SerializeMap for Parts {
    type Ok = Value;
    type Error = Mismatch;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        let key = convert(key, &Projection::Whole, None)?;
        key.expect_key().map_err(|error| Mismatch::custom(error.message()))?;
        self.keys.push(key);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let key = self.keys.pop().unwrap_or_default();
        // A key that is no string may be found by its text, in a dialect that has only such keys.
        let observed =
            key.as_str().map_or(Some(&Projection::Whole), |name| self.observed.of_field(name));
        if let Some(observed) = observed {
            self.values.push(convert(value, observed, None).map_err(|error| error.inside(&key))?);
            self.keys.push(key);
        }
        Ok(())
    }

    fn end(self) -> Result {
        Ok(self.keys.into_iter().zip(self.values).collect::<Record>().into())
    }
}
