//! Weights and codes, in the forms in which people type and paste them.

use nen_explain::Request;
use serde_json::Value;

fn json(request: Request) -> Result<Value, String> {
    let explanation = request.explain().map_err(|error| error.to_string())?;
    Ok(serde_json::from_str(&explanation.to_json()).unwrap())
}

fn explained(algorithm: &str, list: &str) -> Value {
    json(Request::new(algorithm).with_weights(list))
        .unwrap_or_else(|error| panic!("{list:?}: {error}"))
}

/// The symbols and their weights, heaviest first, as `C=4 B=3`.
fn ranking(explanation: &Value) -> String {
    let rows = explanation["steps"][0]["figures"][0]["rows"].as_array().unwrap();
    let entry = |row: &Value| format!("{}={}", row[0].as_str().unwrap(), row[1].as_str().unwrap());
    rows.iter().map(entry).collect::<Vec<_>>().join(" ")
}

/// Each of `forms` is read as `expected`, with no notice.
fn all_read_as(expected: &str, forms: &[&str]) {
    let misread = |form: &&str| {
        let outcome = json(Request::new("huffman").with_weights(form));
        let outcome = outcome.map(|it| (ranking(&it), it["notices"].to_string()));
        (outcome != Ok((expected.into(), "[]".into()))).then(|| format!("{form:?}: {outcome:?}\n"))
    };
    let faults: String = forms.iter().filter_map(misread).collect();
    assert!(faults.is_empty(), "not {expected}:\n{faults}");
}

#[test]
fn every_sign_goes_with_every_separator_and_every_kind_of_number() {
    let signs = ["=", " = ", ":", ": ", " : ", "\t", " ", "\u{a0}", "\u{a0}=\u{a0}", " -> ", "："];
    let separators = [",", ", ", ";", "; ", " ", "\t", "\n", "\r\n", "\r", ",\n", "\u{a0}", "，"];
    let shares = "C=0.5 B=0.375 A=0.125";
    for (values, expected) in [
        (["1", "3", "4"], "C=4 B=3 A=1"),
        (["100", "300", "400"], "C=400 B=300 A=100"),
        (["0.125", ".375", "0.5"], shares),
        (["0,125", "0,375", "0,5"], shares),
        (["12.5%", "37.5%", "50%"], shares),
        (["12,5 %", "37,5\u{a0}%", "50\u{202f}%"], shares),
        (["1/8", "3 / 8", "½"], shares),
        (["1 000", "3\u{a0}000", "4'000"], "C=4000 B=3000 A=1000"),
    ] {
        let mut forms = Vec::new();
        for sign in signs {
            // A comma in both roles has a notice, unless a zero comes before it.
            for separator in separators.iter().filter(|&&it| it != "," || values[0] != "12,5 %") {
                let [a, b, c] = values;
                let list = format!("A{sign}{a}{separator}B{sign}{b}{separator}C{sign}{c}");
                forms.extend([format!("{list}{separator}"), format!("{{{list}}}"), list]);
            }
        }
        all_read_as(expected, &forms.iter().map(String::as_str).collect::<Vec<_>>());
    }
}

#[test]
fn lists_from_books_and_programs() {
    all_read_as(
        "C=4 B=3 A=1",
        &[
            r#"{"A": 1, "B": 3, "C": 4}"#,
            "{\n  \"A\": \"1\",\n  \"B\": \"3\",\n  \"C\": \"4\"\n}\n",
            "Counter({'C': 4, 'B': 3, 'A': 1})",
            "freq = {‘A’: 1.0, ‘B’: 3.0, ‘C’: 4.0};",
            "[('A', 1), ('B', 3), ('C', 4)]",
            "(A,1) (B,3) (C,4)",
            "'A=1,B=3,C=4'",
            "\"A=1\", \"B=3\", \"C=4\"",
            "Weights: A = 1, B = 3 and C = 4.",
            "A (1), B (3), C (4)",
            "A – 1; B – 3; C – 4",
            "A=1, B:3; C→4",
            "A,1,B,3,C,4",
            "A\n1\nB\n3\nC\n4",
            "- A: 1\n- B: 3\n- C: 4",
            "Symbol: Weight\nA: 1\nB: 3\nC: 4",
            "symbol=weight\nA=1\nB=3\nC=4",
            "\u{feff}A=+1,,B=3e0,C=４",
            "```\nA=1\n\nB=3\nC=4\n```",
        ],
    );
}

#[test]
fn bare_numbers_are_named_by_their_place() {
    all_read_as(
        "C=4 B=3 A=1",
        &[
            "1 3 4",
            "1,3,4",
            "1, 3, 4,",
            "1;3;4;",
            "1\t3\t4\r\n",
            "1\r\n3\r\n4\r\n",
            "1\u{a0}3\u{a0}4",
            "1:3:4",
            "1, 3 and 4",
            "[1, 3, 4]",
            "w = (1 3 4)",
            "weights 1 3 4",
            "Counts: 1, 3, 4",
            "Weight\n1\n3\n4",
            "\"1\",\"3\",\"4\"",
        ],
    );
    all_read_as(
        "C=0.5 B=0.375 A=0.125",
        &[
            "12,5%;37,5%;50%",
            "12,5 % 37,5 % 50 %",
            "12.5%,37.5%,50%",
            "12,5\n37,5\n50",
            "0,125 0,375 0,5",
            "0,125, 0,375, 0,5",
            "0,125\t0,375\t0,5",
            "0,125\n0,375\n0,5\n",
            ".125,.375,.5",
            "1/8 3/8 1/2",
            "1,25E-01;3,75E-01;5,00E-01",
            "0.125, 37.5%, 1/2",
            "12.5, 37.5, 50%",
        ],
    );
    all_read_as("C=300 B=200 A=100", &["100 200 300", "100,200,300", "100\u{a0}200\u{a0}300"]);
    all_read_as("B=2500 A=1200 C=30", &["1 200; 2 500; 30", "1\u{a0}200 2\u{a0}500 30"]);
    all_read_as("A=15 B=7 C=6 D=5", &["15,7,6,5\n", "15,7,6;5"]);
}

#[test]
fn tables_from_spreadsheets() {
    all_read_as(
        "C=4 B=3 A=1",
        &[
            "A\tB\tC\r\n1\t3\t4\r\n",
            "Symbol\tA\tB\tC\nCount\t1\t3\t4",
            "Symbol\tWeight\nA\t1\nB\t3\nC\t4\nTotal\t8\n",
            "Zeichen;Anzahl\nA;1\nB;3\nC;4",
            "x\tP(x)\nA\t1\nB\t3\nC\t4",
            "sep=;\nsymbol;count;\nA;1;\n;;\nB;3;\nC;4;",
            "\"symbol\",\"count\"\n\"A\",\"1\"\n\"B\",\"3\"\n\"C\",\"4\"",
            "Letter frequencies\t\t\n\tA\t1\n\tB\t3\n\tC\t4",
            "| Symbol | Count |\n|---|--:|\n| A | 1 |\n| B | 3 |\n| C | 4 |",
            "Symbol   Number of occurrences\nA   1\nB   3\nC   4",
            "Symbol: A B C\nWeight: 1 3 4",
            "A, B, C\n1, 3, 4",
            "      1 A\n      3 B\n      4 C\n",
        ],
    );
    all_read_as("B=3 A=1", &["A\tB\n1\t3", "A\t1\nB\t3", "A B\n1 3", "1\tA\n3\tB"]);
    all_read_as(
        "B=0.75 A=0.25",
        &["A;B\n0,25;0,75", "A,\"0,25\"\nB,\"0,75\"", "A B\n25 % 75 %", "A\t25,0 %\nB\t75,0 %"],
    );
}

#[test]
fn thousands_follow_the_other_numbers() {
    all_read_as(
        "B=1234567 A=1500",
        &[
            "A=1,500; B=1,234,567",
            "A=1.500 B=1.234.567",
            "A\t1,500\nB\t1,234,567.00",
            "A=1_500,B=1’234’567",
            "1 500; 1 234 567",
        ],
    );
    all_read_as("A=0.9875 B=0.0125", &["A=98,750; B=1,25", "A=98,750%; B=1,250%"]);
}

#[test]
fn symbols_may_be_digits_separators_and_words() {
    all_read_as(
        "1=0.9 0=0.1",
        &[
            "0=0.1,1=0.9",
            "0=0,1,1=0,9",
            "0: 0,1 1: 0,9",
            "0\t0.1\n1\t0.9",
            "0\t1\n0,1\t0,9",
            "0 0.1, 1 0.9",
            "0,0.1\n1,0.9",
            "0;10%\n1;90%",
        ],
    );
    all_read_as("7=40 3=1", &["7\t40\n3\t1", "7\t3\n40\t1"]);
    all_read_as("7=40 5=9 3=1", &["7\t40\n3\t1\n5\t9", "count,digit\n40,7\n1,3\n9,5"]);
    all_read_as(
        ",=5 ␣=4 ;=3 ==2 :=1",
        &[
            "comma=5,space=4,';'=3,==2,:=1",
            ",=5, =4,;=3,==2,:=1",
            ",:5 space:4 ;:3 =:2 ::1",
            r#"{",": 5, " ": 4, ";": 3, "=": 2, ":": 1}"#,
            ",\t5\n \t4\n;\t3\n=\t2\n:\t1",
            ",\t \t;\t=\t:\n5\t4\t3\t2\t1",
            "\",\",5\n\" \",4\n;,3\n=,2\n:,1",
        ],
    );
    all_read_as(
        "{=6 }=5 \"=4 '=3 %=2 -=1",
        &["{=6,\"=4,'=3,%=2,-=1,}=5", "-=1 %=2 '=3 \"=4 }=5 {=6"],
    );
    all_read_as("↵=3 \"=2 é=1", &[r#"{"\n": 3, "\"": 2, "\u00e9": 1}"#]);
    all_read_as("new␣york=2 paris=1", &["new york=2,paris=1", "new york 2\nparis 1"]);
    all_read_as("12:30=3 P(X=1)=2 2x=1", &["12:30 = 3,P(X=1)=2,2x=1"]);
}

#[test]
fn names_stand_for_the_characters_of_the_text() {
    let list = "P(a)=4, Space=3, newline=2, e\u{301}=1";
    let request = Request::new("huffman").with_weights(list).with_text("a é\n".as_bytes());
    assert_eq!(ranking(&json(request).unwrap()), "a=4 ␣=3 ↵=2 é=1");
    all_read_as("tab=2 newline=1", &["tab=2,newline=1"]);
}

#[test]
fn what_is_assumed_has_a_notice() {
    for (list, expected, notice) in [
        ("A=0.5,B=0.3", "A=0.625 B=0.375", "sum to 0.8, not 1"),
        ("60%;20%", "A=0.75 B=0.25", "sum to 80%, not 100%"),
        ("A=3,000 B=1,000", "A=3000 B=1000", "is read as 3000"),
        ("A=2,000, B=1,250, C=500", "A=2000 B=1250 C=500", "is read as 2000"),
        ("1,2,3\n4,5,6", "F=6 E=5 D=4 C=3 B=2 A=1", "If some are symbols"),
        ("A=1.000 B=3", "B=3 A=1", "If the point parts thousands, write 1000"),
        ("A=12,5,B=87,5", "B=0.875 A=0.125", "'12,5' is read as one number"),
        ("15, 7,6", "A=15 B=7 C=6", "'7,6' is read as more than one weight"),
        ("none=1,1 head=2", "1␣head=2 none=1", "'1 head' is read as a symbol"),
        ("1 40, 2 1, 3 9", "1=40 3=9 2=1", "are read as the symbols"),
        ("7 40\n3 1\n5 9", "B=40 F=9 A=7 E=5 C=3 D=1", "If some are symbols"),
        ("cat\tmany\ndog\t2\nfox\t1", "dog=2 fox=1", "'cat many' is taken for a heading"),
        ("No\tLetter\tCount\tCode\n1\tA\t3\t0\n2\tB\t1\t1", "A=3 B=1", "'Letter' and 'Count'"),
        ("4 416\n6 793", "B=6793 A=4416", "read as 2 weights"),
        ("7\t40 3\t1", "B=40 A=7 C=3 D=1", "read as 4 weights"),
        ("Exercise three\nA=2\nB=1", "A=2 B=1", "is taken for a heading"),
    ] {
        let explanation = explained("huffman", list);
        assert_eq!(ranking(&explanation), expected, "{list:?}");
        let notices = explanation["notices"].to_string();
        assert!(notices.contains(notice), "{list:?}: {notices}");
    }
}

#[test]
fn what_is_ambiguous_or_wrong_is_refused_with_its_cause() {
    let misjudged = |(list, cause): (&str, &str)| {
        let outcome = json(Request::new("huffman").with_weights(list)).map(|it| ranking(&it));
        let is_named = outcome.as_ref().is_err_and(|error| error.contains(cause));
        (!is_named).then(|| format!("{list:?}: {outcome:?}\n"))
    };
    let cases = [
        ("A=1,250; B=300", "write 1250 or 1.250"),
        ("0,5,0,5", "decimal comma"),
        ("12,5%,37,5%,50%", "decimal comma"),
        ("1,5\n2,5\n4", "decimal comma"),
        ("1,40\n2,1\n3,9", "decimal comma"),
        ("1 000 2 500", "thousands separators"),
        ("A=50%, B=7", "give all the weights a % sign"),
        ("5\t3\n2\t7", "first row or the first column"),
        ("A\t1\t0.1\nB\t3\t0.3\nC\t6\t0.6", "3 rows and 3 columns"),
        ("A=1,B=0", "the weight of B must be a positive number, not '0'"),
        ("A=1,B=−2", "the weight of B must be a positive number"),
        ("A=1,B=1/0", "the weight of B"),
        ("A=1,B=1½", "the weight of B"),
        ("A=1,B=", "the weight of B"),
        ("A=x B=2", "the weight of A"),
        ("A\tx\nB\t2\nC\t1", "the weight of A"),
        ("A\t1\nB\t#DIV/0!\nC\t1", "the weight of B"),
        ("A=.5 B=,5", "the weight of B"),
        ("symbol,count\nA,NaN\nB,2\nC,1", "the weight of A must be a positive number, not 'NaN'"),
        ("symbol,count\nA,about 5\nB,2\nC,1", "the weight of A"),
        ("symbol;count\nA;many\nB;2\nC;1", "the weight of A"),
        ("word\tcount\ncat\t#REF!\ndog\t2\nfox\t1", "the weight of cat"),
        ("symbol,count\nA,1\nB,\nC,1", "the weight of B"),
        ("+ 314 ; 442 $ 135", "is not a symbol and its weight"),
        ("A=1B=3", "the weight of A"),
        ("A=1/B=3", "the weight of A"),
        ("A=1 B 3 C=4", "'B 3 C=4' is not"),
        ("A=1, B, C=4", "'B' is not a symbol and its weight"),
        ("A=1 3 4", "'3 4' is not a symbol and its weight"),
        ("A B C D\n1 3 4", "is not a symbol and its weight"),
        ("A=1,=2", "has no symbol"),
        ("␣=1,space=2", "a second time"),
        (&"1 ".repeat(27), "too few for 27 weights"),
        (" ,; ", "1 to 4,096 items"),
    ];
    let faults: String = cases.into_iter().filter_map(misjudged).collect();
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn a_code_is_read_as_weights_are() {
    let coded =
        |list: &str, text: &str| json(Request::new("").with_code(list).with_text(text.as_bytes()));
    for list in [
        "A=0,R=10,Y=11",
        "A=0 R=10 Y=11",
        "A: 0; R: 10; Y: 11;",
        "A → 0, R → 10, Y → 11",
        "A 0 R 10 Y 11",
        "{'A': '0', 'R': '10', 'Y': '11'}",
        "Symbol\tCodeword\r\nA\t0\r\nR\t10\r\nY\t11\r\n",
        "A\tR\tY\n0\t10\t11",
        "Symbol,Count,Code\nA,10,0\nR,1,10\nY,1,11",
    ] {
        assert_eq!(coded(list, "ARRAY").unwrap()["bits"], "01010011", "{list:?}");
    }
    for list in ["0,10,11", "0 10 11", "0\n10\n11"] {
        assert_eq!(coded(list, "CAB").unwrap()["bits"], "11010", "{list:?}");
    }
    for list in ["0=1,1=00,2=011", "0\t1\n1\t00\n2\t011", "0:1 1:00 2:011"] {
        assert_eq!(coded(list, "210").unwrap()["bits"], "011001", "{list:?}");
    }
    assert!(coded("A=0,B=12", "AB").unwrap_err().contains("the codeword of B"));
    assert!(coded("A=0,B=1 0", "AB").unwrap_err().contains("is not a symbol and its codeword"));
}

/// The ends of the last interval.
fn interval(request: Request) -> [String; 2] {
    let explanation = json(request).unwrap();
    let rows = &explanation["steps"].as_array().unwrap().last().unwrap()["figures"][0]["rows"];
    [0, 1].map(|row| rows[row][1].as_str().unwrap().split(',').next().unwrap().to_owned())
}

#[test]
fn arithmetic_coding_shares_the_interval_out_in_the_order_typed() {
    let of = |text: &'static str| Request::new("arithmetic").with_text(text.as_bytes());
    let textbook = of("CAEE$").with_weights("A=0.2,B=0.1,C=0.2,D=0.05,E=0.3,F=0.05,$=0.1");
    assert_eq!(interval(textbook.clone()), ["1037/3125 = 0.33184", "1661/5000 = 0.3322"]);
    let decoded = textbook.with_decoding(true).explain().unwrap().to_text();
    let symbols: Vec<&str> =
        decoded.split("lies in the part of ").skip(1).map(|it| &it[..1]).collect();
    assert_eq!(symbols.concat(), "CAEE$");

    assert_eq!(interval(of("a").with_weights("b=3,a=1")), ["3/4 = 0.75", "1"]);
    assert_eq!(interval(of("baca")), ["19/32 = 0.59375", "39/64 = 0.609375"]);
    let thirds = interval(of("BA").with_weights("A=1/3,B=1/6,C=1/2"));
    assert!(thirds[0].starts_with("1/3 = ") && thirds[1].starts_with("7/18 = "), "{thirds:?}");
}

#[test]
fn prefix_codes_break_ties_by_symbol_whatever_the_order_typed() {
    for algorithm in ["huffman", "shannon", "fano"] {
        assert_eq!(explained(algorithm, "D=6,C=6,A=15"), explained(algorithm, "A=15,C=6,D=6"));
    }
}
