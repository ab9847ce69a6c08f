let kept = [];
for number in input {
    kept.push(number * 3);
}
kept.len()
