const WIDTH = 0.75;
let peak = 0.0;
for centre in input {
    let total = 0.0;
    for sample in input {
        let distance = (sample - centre) / WIDTH;
        total += 1.0 / (distance * distance + 1.0);
    }
    peak = max(peak, total / input.len());
}
peak
