//! Text in code pages is read right, and a guess that could be wrong is told.

use std::cell::RefCell;
use std::io::{self, Read};

use forthic_runtime::formats::{Decoder, TextReader, parse_encoding};

fn saved(text: &str, label: &str) -> Vec<u8> {
    let (bytes, _, has_lost) = parse_encoding(label).unwrap().encode(text);
    assert!(!has_lost, "{label} cannot hold {text}");
    bytes.into_owned()
}

/// The text and the doubt.
fn read(bytes: &[u8], stated: Option<&str>) -> io::Result<(String, Option<String>)> {
    let stated = stated.map(|label| parse_encoding(label).unwrap());
    let mut decoder = Decoder::new(stated, Some("`--encoding`"));
    Ok((decoder.whole(bytes.to_vec())?, decoder.take_doubt()))
}

#[track_caller]
fn refused(bytes: &[u8], stated: Option<&str>, parts: &[&str]) {
    let message = read(bytes, stated).unwrap_err().to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

const POLISH: &str = "Paweł,Łódź\nMałgorzata,Wrocław\nStanisław,Gdańsk\nBożena,Białystok\n\
    Michał,Częstochowa\nGrażyna,Świętochłowice\nMirosław,Elbląg\nElżbieta,Poznań\n\
    Przemysław,Dąbrowa Górnicza\nBłażej,Jastrzębie\nJarosław,Słupsk\nŁukasz,Grudziądz\n\
    Radosław,Włocławek\nŻaneta,Łomża\nSławomir,Oświęcim\nWiesław,Kołobrzeg\n";
const TURKISH: &str = "Ayşe,İstanbul\nÇağla,Eskişehir\nIşıl,Diyarbakır\nGökhan,Muğla\n\
    Barış,Şanlıurfa\nTuğçe,Elazığ\nDoğan,Kırşehir\nYiğit,Balıkesir\nŞükrü,Tekirdağ\n\
    Oğuz,Aydın\nBüşra,Niğde\nYıldız,Uşak\nErtuğrul,Ağrı\n";
const RUSSIAN: &str = "Иван,Омск\nОлег,Тула\nАнна,Новосибирск\nМария,Москва\nПётр,Самара\n";
const GREEK: &str = "Γιώργος,Αθήνα\nΜαρία,Θεσσαλονίκη\nΆννα,Πάτρα\nΝίκος,Ηράκλειο\n";
const JAPANESE: &str = "山田さん,東京都に住んでいます\n佐藤さん,大阪のソフト会社です\n";
const CHINESE: &str = "王小明,北京市朝阳区\n李华,上海市浦东新区\n张伟,广东省深圳市\n";
const KOREAN: &str = "김민수,서울특별시\n이서연,부산광역시\n박지훈,경기도 수원시\n";

const TEXTS: [(&str, &str); 10] = [
    (POLISH, "windows-1250"),
    (POLISH, "iso-8859-2"),
    (TURKISH, "windows-1254"),
    (RUSSIAN, "windows-1251"),
    (RUSSIAN, "koi8-r"),
    (GREEK, "windows-1253"),
    (JAPANESE, "shift_jis"),
    (JAPANESE, "euc-jp"),
    (CHINESE, "gbk"),
    (KOREAN, "euc-kr"),
];

#[test]
fn a_few_lines_show_their_code_page() {
    for (text, label) in TEXTS {
        let bytes = saved(text, label);
        assert_eq!(read(&bytes, None).unwrap(), (text.to_owned(), None), "{label}");
        assert_eq!(read(&bytes, Some(label)).unwrap(), (text.to_owned(), None), "{label}");
    }
}

#[test]
fn one_line_is_right_or_in_doubt() {
    for (text, label) in TEXTS {
        for line in text.lines().map(|line| format!("name,town\n{line}")) {
            let (found, doubt) = read(&saved(&line, label), None).unwrap();
            let is_told = |doubt: String| doubt.contains("line 2") && doubt.contains("--encoding");
            assert!(found == line || doubt.is_some_and(is_told), "{line} in {label}: {found}");
        }
    }
    let (_, doubt) = read(b"Ren\x8e,Z\x9frich", None).unwrap();
    assert!(doubt.is_some_and(|doubt| doubt.contains("assumed the encoding")));
}

#[test]
fn western_text_stays_windows_1252() {
    let plain =
        ["René,«\u{a0}café\u{a0}»", "Zoë 3,5 €", "Müller, „Spaß“", "20 m³, 5 °C, £9, £m, ½"];
    for text in plain {
        assert_eq!(read(&saved(text, "windows-1252"), None).unwrap(), (text.to_owned(), None));
    }
    for text in [
        "Crème brûlée",
        "Søren, Ærø",
        "São João",
        "Peña",
        "così",
        "æøå",
        "Þórður",
        "äöüÄÖÜß",
        "àéîõü",
        "note³",
    ] {
        assert_eq!(read(&saved(text, "windows-1252"), None).unwrap().0, text);
    }
}

#[test]
fn a_mixture_with_utf_8_is_refused() {
    for (text, label) in TEXTS.into_iter().chain([("René\n", "windows-1252")]) {
        let line = format!("line {}", text.lines().count() + 1);
        let other = saved(text, label);
        refused(&[text.as_bytes(), &other].concat(), None, &["mixes UTF-8", &line]);
        refused(&[&other, text.as_bytes()].concat(), None, &["mixes UTF-8", &line]);
    }
    refused(b"\xef\xbb\xbfa\n\xe9", None, &["line 2", "mixes UTF-8"]);
}

#[test]
fn a_stated_encoding_replaces_nothing() {
    refused(b"a\r\nb\r\n\xe9\r\nc", Some("utf-8"), &["line 3 is not valid UTF-8"]);
    refused(b"a\n\x82\xa0\x82\nc", Some("shift_jis"), &["line 2 is not valid Shift_JIS"]);
    refused(b"a\0\n\0\x00\xd8b\0", Some("utf-16le"), &["line 2 is not valid UTF-16"]);
    refused(b"\x89PNG\n\0\0\xfe", None, &["line 2", "--encoding"]);
    assert_eq!(read(b"\x2f\x04", Some("UTF-16LE")).unwrap().0, "Я");
    assert_eq!(read(b"Ren\x8e", Some("mac_roman")).unwrap().0, "René");
    assert_eq!(read(&saved(JAPANESE, "iso-2022-jp"), Some("iso-2022-jp")).unwrap().0, JAPANESE);
    // The mark is beyond doubt, and the label may be meant for another file.
    assert_eq!(read("\u{feff}é".as_bytes(), Some("latin-1")).unwrap().0, "é");
    assert!(parse_encoding("klingon").is_err() && parse_encoding("replacement").is_err());
}

#[test]
fn a_stream_may_show_its_code_page_late() {
    let filler = "plain,text\n".repeat(20_000);
    for (text, label) in TEXTS {
        let bytes = saved(text, label);
        let reader = TextReader::new(filler.as_bytes().chain(&bytes[..]));
        let found: io::Result<String> = reader.into_lines(|doubt| panic!("{doubt}")).collect();
        assert_eq!(found.unwrap().strip_prefix(&filler), Some(text), "{label}");
    }

    let (doubts, polish) = (RefCell::new(Vec::new()), saved(POLISH, "windows-1250"));
    let reader = TextReader::new(b"Krak\xf3w\n".chain(&polish[..]));
    let lines = reader.into_lines(|doubt| doubts.borrow_mut().push(doubt.to_owned()));
    assert_eq!(lines.collect::<io::Result<String>>().unwrap(), format!("Kraków\n{POLISH}"));
    assert!(
        matches!(&doubts.borrow()[..], [doubt] if doubt.contains("windows-1250, in which line 2"))
    );
}

#[test]
fn an_empty_stream_has_no_line_in_any_encoding() {
    for (bytes, label) in
        [(&b""[..], "utf-16le"), (b"\xff\xfe", "utf-16le"), (b"\xef\xbb\xbf", "utf-8")]
    {
        let decoder = Decoder::new(Some(parse_encoding(label).unwrap()), None);
        assert_eq!(
            TextReader::with_decoder(bytes, decoder).into_lines(|_| {}).count(),
            0,
            "{label}"
        );
    }
}
