//! Direction, order and names: what the file settles, and what has to be asked.

use super::{assert_quiet, is_directed, normal, proposal, refusal};

#[test]
fn the_headings_give_the_direction_or_leave_it_open() {
    let file = |ends: &str| format!("{ends},time\na,b,1\n");
    for ends in ["u,v", "i,j", "id1,id2", "user_a,user_b", "person1,person2", "user_id,item_id"] {
        assert!(!is_directed(file(ends), ""), "{ends}");
    }
    let one_way = "sender,receiver caller,callee origin,destination Actor,Recipient from,recipient \
                   sender_id,recipient_id inputs_address,outputs_address";
    for ends in one_way.split(' ') {
        assert!(is_directed(file(ends), ""), "{ends}");
        assert!(!is_directed(file(ends), "directed=false"), "{ends}");
    }
    for ends in ["source,target", "from,to", "src,dst", "tail,head", "FromNodeId,ToNodeId"] {
        assert_eq!(proposal(file(ends), ""), "directed=true", "{ends}");
    }
    assert_eq!(normal(file("recipient,sender"), ""), "u,v,t\nb,a,1\n");
    assert_eq!(proposal("source,target,p\na,b,0.5\n", ""), "directed=true");
    assert!(is_directed("source,target,time,p\na,b,3,1\n", ""));
    for headings in ["u,v,departure,arrival", "from,to,dep_time_ut,arr_time_ut"] {
        assert!(is_directed(format!("{headings}\na,b,1,2\n"), ""), "{headings}");
    }
}

#[test]
fn an_order_is_undirected_unless_the_header_contradicts_that() {
    assert!(!is_directed("a b 1\n", "columns=u,v,t"));
    assert!(!is_directed("source,target,time\na,b,1\n", "columns=u,v,t"));
    assert_eq!(proposal("sender,recipient,time\na,b,1\n", "columns=u,v,t"), "directed=true");
}

#[test]
fn a_declared_direction_holds_row_by_row() {
    let gephi = |first, second| format!("Source,Target,Type,Time\na,b,{first},1\nc,b,{second},2\n");
    assert!(is_directed(gephi("Directed", "directed"), ""));
    assert!(is_directed(gephi("Directed", "Directed"), "columns=u,v,_,t"));
    assert!(!is_directed(gephi("Undirected", "Undirected"), ""));
    assert!(!is_directed(gephi("Directed", "Directed"), "directed=false"));
    assert_eq!(normal(gephi("Undirected", "Directed"), ""), "u,v,t\na,b,1\nb,a,1\nc,b,2\n");
    assert_eq!(proposal(gephi("Directed", "call"), ""), "directed=true");
    let chances = gephi("Undirected", "Directed").replace("Time", "p").replace('2', "1");
    assert_eq!(proposal(chances, ""), "directed=true");
}

#[test]
fn a_column_on_direction_is_read_or_asked_about() {
    for (heading, yes, no) in [
        ("directed", "1", "0"),
        ("is_directed", "Yes", "no"),
        ("Direction", "directed", "undirected"),
    ] {
        assert!(is_directed(format!("u,v,t,{heading}\na,b,1,{yes}\n"), ""), "{heading}");
        assert!(!is_directed(format!("u,v,t,{heading}\na,b,1,{no}\n"), ""), "{heading}");
    }
    assert_eq!(proposal("id1,id2,t,direction\na,b,1,in\n", ""), "directed=true");
    assert!(is_directed("caller,callee,t,direction\na,b,1,in\n", ""));
    assert!(!is_directed("u,v,t,type\na,b,1,1\n", ""));
}

#[test]
fn a_dash_among_words_may_be_no_name() {
    assert_eq!(proposal("u,v,t\ns,-,1\ns,y,2\n", ""), "skip_ends=-");
}

#[test]
fn head_before_tail_has_two_orders() {
    let facts = "ts,head,tail\n1,a,b\n";
    assert_eq!(proposal(facts, ""), "directed=true columns=u=head,v=tail");
    assert_eq!(normal(facts, "directed=true columns=u=tail,v=head"), "u,v,t\nb,a,1\n");
    assert_quiet(facts, "directed=false");
}

#[test]
fn one_error_has_all_doubts() {
    let text = "from,to,time,duration,delay\n#a,NULL,01/02/2024,5,1\n#a,b,01/03/2024,5,1\n";
    let message = refusal(text, "");
    assert!(message.starts_with("file: 6 doubts"), "{message}");
    let line = "with: {comments: none, directed: true, columns: '_=delay', dates: day-first, \
                duration: travel, skip_ends: 'NULL'}";
    assert!(message.contains(line), "{message}");
    assert!(refusal("from,to,t\na,b,soon\n", "").contains("Even so it fails: file:2: `soon`"));
}

#[test]
fn a_name_may_start_as_a_comment_does() {
    for (text, params) in [
        ("u,v,t\ns,#a,1\n#a,y,2\n", ""),
        ("#a,y,2\ns,#a,1\n", "columns=u,v,t"),
        ("# u v t\n%a y 2\ns %a 1\n", ""),
        ("id,u,v,t\n0,s,a,1\n#1,a,y,2\n", ""),
    ] {
        assert!(refusal(text, params).contains("may be a row or a comment"), "{text}");
        assert_eq!(normal(text, &format!("{params} comments=%#")).matches('y').count(), 0);
        let all = normal(text, &format!("{params} {}", proposal(text, params)));
        assert_eq!(all.lines().count(), 3, "{text}");
    }
    assert_eq!(normal("t,u,v\n1,a,b\n#2,b,c\n# 3,c,d\n", ""), "u,v,t\na,b,1\n");
}

#[test]
fn a_name_may_have_two_parts() {
    let households = "h1,m1,h2,m2,t\nA,1,A,2,1\nA,2,B,1,2\n";
    let remedy = proposal(households, "");
    assert_eq!(remedy, "columns=u=h1+m1,v=h2+m2");
    assert_eq!(normal(households, &remedy), "u,v,t\nA:1,A:2,1\nA:2,B:1,2\n");
    let members_first = "house1,id1,house2,id2,t\nA,1,A,2,1\nB,1,B,2,2\n";
    assert!(refusal(members_first, "").contains("u=id1+house1,v=id2+house2"));
    let packets = "src_ip,dst_ip,src_port,dst_port,t\na,b,80,81,1\na,b,82,81,2\n";
    assert_eq!(proposal(packets, "directed=true"), "columns=u=src_ip,v=dst_ip");
    assert_eq!(
        proposal("source,sender,recipient,t\nweb,a,b,1\n", "directed=true"),
        "columns=_=sender"
    );
}

#[test]
fn the_numbers_suggest_an_order() {
    let rows = |spell: fn(u64, u64, u64) -> String| -> String {
        (0..60).map(|row| spell(row * 7 % 11, (row * 5 + 3) % 13, 100 + row * 37) + "\n").collect()
    };
    let time_last = rows(|u, v, t| format!("{u} {v} {t}"));
    let time_first = rows(|u, v, t| format!("{t}\t{u}\t{v}\tA\tB"));
    let weighted = rows(|u, v, t| format!("{u},{v},1,{t}"));
    let stamps = "3 4 1700000100\n4 5 1700000200\n".to_owned();
    for (text, right, wrong) in [
        (time_last, "u,v,t", "t,u,v"),
        (time_first, "t,u,v", "u,v,t"),
        (weighted, "u,v,_,t", "t,_,u,v"),
        (stamps, "u,v,t", "t,u,v"),
    ] {
        let suggestion = format!("suggest columns={right}");
        assert!(refusal(&text, "").ends_with(&suggestion), "{text}");
        assert!(refusal(&text, &format!("columns={wrong}")).contains(&suggestion), "{text}");
        normal(&text, &format!("columns={right}"));
        normal(&text, &format!("columns={wrong} bipartite=true"));
    }
}

#[test]
fn a_parameter_that_does_not_apply_is_refused() {
    let message = refusal("u,v,t\na,b,1\n", "date=2024-03-01");
    assert_eq!(message, "file: `date` means nothing to a table of contacts; leave it out");
}
