let counts = #{};
for line in input {
    for word in line.to_lower().split(" ") {
        counts[word] = (counts[word] ?? 0) + 1;
    }
}
counts
