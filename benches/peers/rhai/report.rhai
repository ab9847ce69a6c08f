let text = "";
for ticket in input {
    let color = switch ticket.status {
        "Open" => "green",
        "Blocked" => "red",
        "Review" => "yellow",
        _ => "gray",
    };
    text += `${ticket.key}|${ticket.assignee.to_upper()}|${color};`;
}
text.pop();
text
