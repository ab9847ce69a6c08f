let total = 0;
for x in input {
    for y in input {
        let rest = x * y % 7;
        if rest > 3 {
            total += rest;
        }
    }
}
total
