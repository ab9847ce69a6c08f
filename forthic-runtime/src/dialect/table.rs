//! A row for each dialect.

use super::{Dialect, ErrorTypes, Literals, Rules};

pub(super) const DEFAULT: Rules = Rules {
    name: "default",
    origin: "the Python runtime",
    borrows_words_from: Some(Dialect::Modern),
    borrows_modules: false,
    gated_modules: &["io"],
    import_word: "USE_MODULES",
    prefixed_import: "USE-MODULES",
    discard_word: "POP",
    datetime_word: "STR>DATETIME",

    literals: Literals::Plain,
    has_record_literals: true,
    triple_quotes_close_last: false,
    brace_and_hash_end_names: false,
    dot_always_starts_string: false,
    has_escapes: false,
    offsets_give_utc: false,

    has_one_number_type: false,
    plus_joins_strings: false,
    computes_in_doubles: false,
    remainder_follows_dividend: false,

    empty_containers_are_true: false,
    nan_is_false: false,
    equality_is_strict: false,
    sets_match_nan: true,
    orders_arrays_by_text: false,
    orders_mixed_types: false,
    keys_are_strings: false,
    indices_come_first: false,
    keeps_zone_names: false,
    joins_arrays_as_text: false,
    json_pads_exponents: true,

    variable_names_push_values: false,
    tells_unset_variables: false,
    has_locals: false,
    reserves_double_underscore: false,
    words_outrank_variables: false,
    braces_open_new_modules: false,
    modules_reach_out: true,
    exports_every_definition: false,

    stops_are_catchable: false,
    error_types: None,

    null_is_empty_code: true,
    ignores_unfit_options: false,
    reads_fields_of_anything: false,
    reads_fields_by_number: false,
    groups_anything: false,
    unpack_passes_scalars: false,
    flatten_keeps_empty_records: false,
    regexes_are_rust: false,
    templates_have_braces: false,
};

pub(super) const MODERN: Rules = Rules {
    name: "modern",
    origin: "the `forthic` crate 0.6.0",
    borrows_words_from: None,
    borrows_modules: false,
    gated_modules: &["io"],
    import_word: "USE-MODULES",
    prefixed_import: "[.prefixed TRUE] ~> USE-MODULES",
    discard_word: "DROP",
    datetime_word: ">DATETIME",

    literals: Literals::Zoned,
    has_record_literals: false,
    triple_quotes_close_last: true,
    brace_and_hash_end_names: true,
    dot_always_starts_string: true,
    has_escapes: false,
    offsets_give_utc: false,

    has_one_number_type: false,
    plus_joins_strings: false,
    computes_in_doubles: true,
    remainder_follows_dividend: true,

    empty_containers_are_true: true,
    nan_is_false: true,
    equality_is_strict: true,
    sets_match_nan: false,
    orders_arrays_by_text: false,
    orders_mixed_types: true,
    keys_are_strings: true,
    indices_come_first: false,
    keeps_zone_names: true,
    joins_arrays_as_text: true,
    json_pads_exponents: false,

    variable_names_push_values: true,
    tells_unset_variables: true,
    has_locals: false,
    reserves_double_underscore: true,
    words_outrank_variables: true,
    braces_open_new_modules: true,
    modules_reach_out: true,
    exports_every_definition: true,

    stops_are_catchable: true,
    error_types: Some(CRATE_ERROR_TYPES),

    null_is_empty_code: false,
    ignores_unfit_options: true,
    reads_fields_of_anything: true,
    reads_fields_by_number: false,
    groups_anything: true,
    unpack_passes_scalars: true,
    flatten_keeps_empty_records: true,
    regexes_are_rust: true,
    templates_have_braces: true,
};

pub(super) const TYPESCRIPT: Rules = Rules {
    name: "typescript",
    origin: "forthic-ts 0.16.1",
    borrows_words_from: Some(Dialect::Modern),
    borrows_modules: true,
    gated_modules: &["io", "fs"],

    has_escapes: true,
    offsets_give_utc: true,

    has_one_number_type: true,
    plus_joins_strings: true,
    sets_match_nan: true,
    orders_arrays_by_text: true,
    indices_come_first: true,

    variable_names_push_values: false,
    tells_unset_variables: false,
    has_locals: true,
    braces_open_new_modules: false,
    modules_reach_out: false,
    exports_every_definition: false,

    error_types: Some(TYPESCRIPT_ERROR_TYPES),
    reads_fields_by_number: true,
    ..MODERN
};

const TYPESCRIPT_ERROR_TYPES: ErrorTypes = ErrorTypes {
    suffix: "Error",
    stopped: "IntentionalStopError",
    in_definition: "WordExecutionError",
    invalid_variable_name: "InvalidVariableNameError",
    unclosed_string: "UnterminatedStringError",
    unclosed_definition: "MissingSemicolonError",
    stray_semicolon: "ExtraSemicolonError",
    invalid_word_name: "InvalidWordNameError",
    unopened_module: "ModuleStackUnderflowError",
    other: "WordExecutionError",
};

const CRATE_ERROR_TYPES: ErrorTypes = ErrorTypes {
    suffix: "",
    stopped: "IntentionalStop",
    in_definition: "WordExecution",
    invalid_variable_name: "InvalidVariableName",
    unclosed_string: "UnterminatedString",
    unclosed_definition: "MissingSemicolon",
    stray_semicolon: "ExtraSemicolon",
    invalid_word_name: "InvalidWordName",
    unopened_module: "StackUnderflow",
    other: "InvalidOperation",
};
