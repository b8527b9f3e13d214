//! Headers, times and names as the field publishes them.

use tempolab_testing::try_read;

use super::{assert_quiet, normal, note, refusal, times};

const PLAIN: &str = "u,v,t\n1,2,10\n";

#[test]
fn common_headers_are_known() {
    for text in [
        ",u,i,ts,label,idx\n0,1,2,10,0,1\n",
        "timestamp,caller,callee\n10,1,2\n",
        "dst_id,src_id,time_stamp\n2,1,10\n",
        "from_address,to_address,value,block_timestamp\n1,2,7,10\n",
        "# timestamp, user_a, user_b, rssi\n10,1,2,-80\n",
        "onset,tail,head\n10,1,2\n",
        "from_stop_I;to_stop_I;dep_time_ut\n1;2;10\n",
        "source,dest_id,t\n1,2,10\n",
        "person1 person2 week\n1 2 10\n",
    ] {
        assert_eq!(normal(text, ""), PLAIN, "{text}");
        assert_quiet(text, "");
    }
    assert_eq!(normal("From May to June by week\nu,v,t\n1,2,10\n", ""), PLAIN);
    assert_eq!(normal("u,v,p,year\na,b,0.5,2020\n", ""), "u,v,p\na,b,0.5\n");
    let two_pairs = "src_ip,dst_ip,src_port,dst_port,t\n1,2,80,81,10\n";
    assert!(note(two_pairs, "").contains("columns=u=src_port,v=dst_port"));
}

#[test]
fn columns_can_be_chosen_by_their_headings() {
    let text = "when,giver,time,taker,weight\n10,1,7,2,-1\n";
    assert_eq!(normal(text, "columns=u=giver,v=Taker,t=when,weight=_"), PLAIN);
    assert_quiet(text, "columns=u=giver,v=taker,t=when,weight=_");
    assert_eq!(normal("when,taker,giver\n10,2,1\n", "columns=giver,taker,when"), PLAIN);
    assert_eq!(normal("u,v,t,when\n1,2,3,10\n", "columns=t=when"), PLAIN);
    assert!(refusal(text, "columns=t=then").contains("no column is called `then`"));
    let shifted = try_read("id,src,dst,time\n7,1,2,10\n", "columns=src,dst,time").unwrap().notes;
    assert!(shifted[1].contains("columns=u=src picks by heading"), "{shifted:?}");
}

#[test]
fn a_missing_role_is_named_with_the_columns() {
    let message = refusal("A title\nsource,target,when\na,b,1\n", "");
    let start = "file:2: no column is known as t; the columns are `source`, `target`, `when`.";
    assert!(message.starts_with(start) && message.ends_with("columns=t=HEADING"), "{message}");
    assert!(
        refusal("giver;taker;t\na;b;1\n", "").contains("known as u or v; the columns are `giver`")
    );
    assert!(refusal("u,v\na,b\n", "").contains("known as t"));
}

#[test]
fn a_time_may_be_spread_over_columns() {
    for (text, time) in [
        ("u,v,year,month,day\na,b,2020,1,30\n", "2020-01-30T00:00:00Z"),
        ("u,v,day,month,year,hour,minute\na,b,3,Feb,2020.0,9,5\n", "2020-02-03T09:05:00Z"),
        ("u,v,year,month,day,time\na,b,20,1,30,9:05\n", "2020-01-30T09:05:00Z"),
        ("u,v,year,month\na,b,2020,2\n", "2020-02-01T00:00:00Z"),
        ("u,v,date,hour\na,b,2020-01-30,14\n", "2020-01-30T14:00:00Z"),
        ("u,v,date,hour\na,b,20200130,14\n", "2020-01-30T14:00:00Z"),
        ("u,v,date,hour\na,b,2020-01-30 14:20,14\n", "2020-01-30T14:20:00Z"),
        ("u v date time\na b 2020-01-30 14:20\n", "2020-01-30T14:20:00Z"),
        ("u,v,day,hour\na,b,2,5\n", "53"),
        ("u,v,day,time\na,b,1,00:01:05\n", "86465"),
        ("u,v,t,year,month,day\na,b,7,2020,1,30\n", "7"),
    ] {
        assert_eq!(normal(text, ""), format!("u,v,t\na,b,{time}\n"), "{text}");
    }
    assert!(note("u,v,month,day\na,b,1,30\n", "").contains("`month` is ignored for `day`"));
    assert!(refusal("u,v,year,month,day\na,b,2020,2,30\n", "").contains("not a valid date"));
    let gap = refusal("u,v,year,month,day\na,b,2020,,30\n", "");
    assert_eq!(gap, "file:2: the row has no value for `month`");
    assert_eq!(normal("u,v,day,hour\n1,2,10,5\n", "columns=t=day"), PLAIN);
}

#[test]
fn odd_dates() {
    assert_eq!(normal("u,v,Date\na,b,20200131\n", ""), "u,v,t\na,b,2020-01-31T00:00:00Z\n");
    assert!(note("u,v,t\na,b,20200131\n", "").contains("dates=year-first"));
    for (cell, params, time) in [
        ("20200131091500", "dates=year-first", "2020-01-31T09:15:00Z"),
        ("4/25/04 1:10 PM", "dates=month-first", "2004-04-25T13:10:00Z"),
        ("4/25/04 12:10:30am", "", "2004-04-25T00:10:30Z"),
        ("25.04.99", "dates=day-first", "1999-04-25T00:00:00Z"),
        ("25-04-03", "dates=year-first", "2025-04-03T00:00:00Z"),
        ("13-Mar-24", "", "2024-03-13T00:00:00Z"),
        ("1900-01-01 00:19:32+00:19:32", "", "1900-01-01T00:00:00Z"),
        ("13.03.2024 10:00:30 +01:00:30", "", "2024-03-13T09:00:00Z"),
        ("13.03.2024 10:00 GMT+1", "", "2024-03-13T09:00:00Z"),
    ] {
        assert_eq!(times(&[cell], params).unwrap(), [time], "{cell}");
    }
    assert!(times(&["25/04/04"], "").unwrap_err().contains("dates=year-first"));
    assert!(times(&["2024-03-13T10:00+01:99"], "").unwrap_err().contains("an offset that is not"));
    assert!(times(&["2024-03-13T10:00"], "offset=+01:99").unwrap_err().contains("is not like"));
}

#[test]
fn a_spreadsheets_counts_of_days_get_a_note() {
    for text in ["u,v,time\na,b,45364.375\n", "u,v,date\na,b,45364\n"] {
        assert!(note(text, "").contains("counts of days"), "{text}");
    }
    assert_quiet("u,v,time\na,b,45364.375\n", "columns=t=time");
    assert_quiet("u,v,time\na,b,45364\n", "");
}

#[test]
fn a_constant_time_beside_an_unread_column_gets_a_note() {
    assert!(note("u,v,t,when\na,b,1,5\nb,c,1,6\n", "").contains("the column `when` is not read"));
    assert!(note("a b 1 5\nb c 1 6\n", "columns=u,v,t").contains("column 4 is not read"));
    assert_quiet("u,v,t\na,b,1\nb,c,1\n", "");
}

#[test]
fn konect_describes_itself() {
    let rows = "% 2 3 3\n1 2  1\t100\n3 2 1 200\n";
    let file = |shape: &str| format!("% {shape} positive\n{rows}");
    assert_eq!(normal(file("sym"), ""), "u,v,t\n1,2,100\n2,3,200\n");
    assert_eq!(normal(file("asym"), ""), "u,v,t\n1,2,100\n3,2,200\n");
    assert_eq!(normal(file("bip"), ""), "u,v,t\nu:1,v:2,100\nv:2,u:3,200\n");
    for shape in ["sym", "asym", "bip"] {
        assert_quiet(&file(shape), "");
    }
    assert!(note(file("asym"), "columns=u,v,_,t").contains("directed=true"));
    assert!(note(file("bip"), "columns=u,v,_,t").contains("bipartite=true"));
    assert!(note(file("sym").replace("% 2", "% 5"), "").contains("counts 5 entries, but 2"));
    assert!(refusal("% sym unweighted\n1 2\n", "").contains("no time stamps"));
}

#[test]
fn matrix_market_and_gephi_describe_themselves() {
    let matrix = "%%MatrixMarket matrix coordinate integer general\n% c\n4 4 2\n1 2 5\n2 4 7\n";
    assert_eq!(normal(matrix, "columns=u,v,t"), "u,v,t\n1,2,5\n2,4,7\n");
    assert!(note(matrix, "columns=u,v,t").contains("directed=true"));
    assert!(note(matrix.replace("4 4", "3 4"), "columns=u,v,t").contains("bipartite=true"));
    let cut = matrix.replace("4 4 2", "4 4 3");
    assert!(note(cut, "columns=u,v,t directed=true").contains("counts 3 entries, but 2"));
    assert!(refusal(matrix, "").contains("columns=u,v,t"));

    let gephi = "Source,Target,Type,Timestamp\na,b,Directed,1\n";
    assert!(note(gephi, "").contains("calls 1 row directed"));
    assert_quiet(gephi, "directed=true");
    assert!(note(gephi.replace("Dir", "Undir"), "directed=true").contains("directed=false"));
}

#[test]
fn users_and_items_can_be_kept_apart() {
    let jodie = "user_id,item_id,timestamp,state_label,comma_separated_list_of_features\n\
                 0,0,1,0,0.1,0.2\n1,1,2,0,0.3,0.4\n0,1,3,0,0.5,0.6\n";
    for params in ["", "columns=u,v,t"] {
        let notes = try_read(jodie, params).unwrap().notes;
        assert!(notes.iter().any(|note| note.contains("bipartite=true")), "{notes:?}");
    }
    assert_eq!(try_read(jodie, "bipartite=true").unwrap().instance.names().count(), 4);
    assert_quiet(jodie, "bipartite=true");

    let dyglib = ",u,i,ts,label,idx\n0,1,2,10,0,1\n1,2,3,11,0,2\n";
    assert!(note(dyglib, "").contains("bipartite=true"));
    assert_quiet(dyglib, "bipartite=false");
    assert_quiet(&dyglib.replace("1,2,3,11", "1,4,3,11"), "");
}

#[test]
fn rows_without_an_end_can_be_skipped() {
    let text = "u,v,t\n1,,1\n1,-1,2\n1,2,10\n";
    assert!(refusal(text, "").contains("skip_ends=empty"));
    assert!(try_read(text, "skip_ends=empty").unwrap().notes[1].contains("skip_ends=-1"));
    assert_eq!(normal(text, "skip_ends=-1"), PLAIN);
    assert_eq!(note(text, "skip_ends=-1"), "2 rows with a missing end skipped");
}

#[test]
fn each_marker_of_a_missing_end_gets_a_note() {
    for (rows, markers) in [
        ("1,2,10\n1,nan,1\n", "nan"),
        ("1,2,10\nNone,2,1\n", "None"),
        ("1,2,10\n1,\\N,1\n", "\\N"),
        ("1.0,2.0,10\n1.0,-1.0,1\n", "-1.0"),
        ("1,2,10\n1,-1,1\n1,NA,1\n1,NULL,1\n", "-1,NA,NULL"),
        ("s,2,10\ns,-1,1\n", "-1"),
        ("ana,bo,10\nana,NULL,1\n", "NULL"),
    ] {
        let text = format!("u,v,t\n{rows}");
        let remedy = format!("skip_ends={markers}");
        assert!(note(&text, "").contains(&format!("({remedy} skips")), "{rows}");
        assert_eq!(normal(&text, &remedy).lines().count(), 2, "{rows}");
    }
    assert!(note("u,v,t\n1,2,1\n1,-1,2\n", "bipartite=true").contains("skip_ends=-1 "));
    assert_quiet("u,v,t\nZA,NA,1\n", "");
}

#[test]
fn names_and_quotes_that_mislead() {
    let spelt_twice = "u,v,t\ns,Jos\u{e9},1\nJose\u{301},y,2\n";
    assert_eq!(normal(spelt_twice, "source=Jose\u{301}"), "u,v,t\ns,José,1\nJosé,y,2\n");
    assert!(note("u,v,t\n1,2,1\n2.0,3,2\n", "").starts_with("`2` and `2.0` look alike"));
    let stray = "u,v,t,note\ns,a,1,\"oops\na,y,2,fine\ns,y,9,5\" disk\"\n";
    assert!(note(stray, "").starts_with("a quote on line 2"));
    assert_quiet("u,v,t,note\ns,a,1,\"two\nlines\"\n", "");
    assert_eq!(normal("u, v, t\na, \"b, c\", 1\n", ""), "u,v,t\na,\"b, c\",1\n");
}

#[test]
fn travel_times() {
    let clean = "u,v,t,travel\na,b,1,0\na,b,1,2.5\n";
    for (text, params) in [
        (clean, ""),
        ("u,v,t,lambda\na,b,1,2.5\nb,a,1,0\na,b,1,0\n", ""),
        ("u,v,departure,travel_time\na,b,1,2.5\na,b,1,0\n", ""),
        ("u,v,t,arrival\na,b,1,3.5\na,b,1,1\n", ""),
        ("u,v,t,duration\na,b,1,2.5\na,b,1,0\n", "duration=travel"),
        ("tail,head,onset,terminus\na,b,1,3.5\na,b,1,1\n", "duration=travel"),
    ] {
        assert_eq!(normal(text, params), clean, "{text}");
    }
    assert_eq!(normal("u,v,t\na,b,1\n", "travel=0.5"), "u,v,t,travel\na,b,1,0.5\n");
    assert_eq!(normal(clean, "columns=travel=_"), "u,v,t\na,b,1\n");
    for (heading, cell) in [("travel", "300"), ("travel (min)", "5"), ("travel", "0:05:00")] {
        let text = format!("u,v,t,{heading}\na,b,2024-03-13,{cell}\n");
        assert_eq!(normal(text, ""), "u,v,t,travel\na,b,2024-03-13T00:00:00Z,300\n");
    }
    assert!(note("u,v,t (s),travel (min)\na,b,1,5\n", "").contains("`time_unit`"));
    assert!(
        refusal("u,v,t,arrival\na,b,2,1\n", "").contains("file:2: `1` in column `arrival` makes")
    );
    assert!(refusal("u,v,t,travel\na,b,2,-1\n", "").contains("end before it starts"));
    assert!(refusal("u,v,t\na,b,9223372036854775807\n", "travel=1").contains("arrives later"));
}

#[test]
fn a_duration_is_read_only_when_its_meaning_is_given() {
    let text = "u,v,t,duration\na,b,10,5\nb,c,1,0\n";
    assert_eq!(normal(text, ""), "u,v,t\nb,c,1\na,b,10\n");
    assert!(note(text, "").contains("duration=travel"));
    assert_quiet(text, "duration=ignored");
    assert_eq!(
        normal(text, "duration=interval interval_step=2.5"),
        "u,v,t\nb,c,1\na,b,10\na,b,12.5\n"
    );
    assert!(refusal(text, "duration=interval").contains("needs `interval_step`"));
    assert!(
        refusal(text, "duration=interval interval_step=1e-8").contains("the limit is 50000000")
    );
    assert!(refusal(PLAIN, "duration=travel").contains("no column is called duration"));
}
