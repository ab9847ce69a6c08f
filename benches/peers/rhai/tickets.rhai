let points = #{};
for ticket in input {
    if ticket.status != "Done" && ticket.priority < 3 {
        points[ticket.assignee] = (points[ticket.assignee] ?? 0) + ticket.points;
    }
}
points
