/* The linear decoder in plain C, for one human and one cobot in parallel. From the same genomes it builds the same
   lines: it orders the jobs, walks the list, and draws crews from stock. Arrays are those of the kernels' tables. */
#include <string.h>

enum { MOST_JOBS = 1024, NEVER = 1 << 30, LANES = 3, FARTHEST = 64 };

typedef struct {
    int size, jobs, stations, slots, crews, arcs, capacity, rows, robots, lookahead, turns;
} Sizes;

static int max(int a, int b) { return a > b ? a : b; }

/* Keys are near uniform, so a pass of buckets leaves little for the insertion sort. */
static void order_jobs(Sizes z, const int *pairs, const float *keys, int *order) {
    int time[MOST_JOBS], start[MOST_JOBS + 1], bits = 33 - __builtin_clz(z.size - 1);
    int steps = (1 << (31 - bits)) - 2 < 1 << 23 ? (1 << (31 - bits)) - 2 : 1 << 23, shift = 31 - 2 * bits + 1;
    for (int j = 0; j < z.jobs; j++) time[j] = (1 - keys[j]) * steps;
    for (int a = 0; a < z.arcs; a++) time[pairs[z.capacity + a]] = max(time[pairs[z.capacity + a]], time[pairs[a]]);
    memset(start, 0, ((1 << (bits - 1)) + 1) * sizeof(int));
    for (int j = 0; j < z.jobs; j++) start[(time[j] >> shift) + 1]++;
    for (int k = 0; k < 1 << (bits - 1); k++) start[k + 1] += start[k];
    for (int j = 0; j < z.jobs; j++) order[start[time[j] >> shift]++] = time[j] << bits | j;
    for (int i = 1; i < z.jobs; i++) {
        int rank = order[i], k = i;
        for (; k && order[k - 1] > rank; k--) order[k] = order[k - 1];
        order[k] = rank;
    }
    for (int i = 0; i < z.jobs; i++) order[i] &= (1 << bits) - 1;
}

static int decode_one(Sizes z, const int *duration, const int *pairs, const int *waits, const int *crew_use,
                      const float *keys, const int *crews, int trial, int *placements) {
    int order[MOST_JOBS], passed[MOST_JOBS], cells[MOST_JOBS + 1], *ends = cells + 1;
    int head = 0, opened = 0, turn = 0, cycle = 0, robots = z.robots;
    order_jobs(z, pairs, keys, order);
    memset(ends, -1, z.size * sizeof(int));
    cells[0] = 0;
    for (int station = 0; station < z.stations && head < z.jobs; station++) {
        int crew = crews[station], last = station + 1 == z.stations, human = 0, robot = 0, staffed = 0;
        while (crew_use[crew] > robots) crew = (crew + 1) % z.crews;
        robots -= crew_use[crew];
        const int *time = duration + crew * LANES * z.size;
        for (int lenient = 0; lenient < 2 && !staffed; lenient++) {
            int at = head, count = 0, patience = FARTHEST, row = order[at], ready = 0;
            for (int left = z.turns; at < z.jobs && (left || patience > 0 || last); left = (left ? left : z.turns) - 1) {
                int job = order[at], second = waits[z.rows + row];
                int one = ends[waits[row]], other = ends[max(second, -1)], lane = 0, end = NEVER;
                if (one >= 0 && other >= 0) {
                    ready = max(ready, max(one, other) - opened);
                    if (second < -1) { row = ~second; continue; }
                    int free[LANES] = {human, robot, max(human, robot)};
                    for (int k = 0; k < LANES; k++) {
                        int own = max(free[k], ready) + time[k * z.size + job];
                        if (own < end) end = own, lane = k;
                    }
                }
                if (end <= trial || (end < NEVER && (last || (lenient && !staffed)))) {
                    human = lane != 1 ? end : human, robot = lane ? end : robot, staffed = 1;
                    ends[job] = opened + end, placements[job] = (station << 13 | turn++) << 8 | lane;
                } else {
                    patience = (end < NEVER && staffed && patience > z.lookahead ? z.lookahead : patience) - 1;
                    passed[count++] = job;
                }
                ready = 0, row = ++at < z.jobs ? order[at] : 0;
            }
            head = at - count;
            memcpy(order + head, passed, count * sizeof(int));
        }
        opened += max(human, robot), cycle = max(cycle, max(human, robot));
    }
    return cycle;
}

void decode(int lines, const Sizes *z, const int *duration, const int *pairs, const int *waits, const int *crew_use,
            const float *keys, const int *crews, const int *trials, int *placements, int *cycles) {
    for (int k = 0; k < lines; k++)
        cycles[k] = decode_one(*z, duration, pairs, waits, crew_use, keys + k * z->size, crews + k * z->slots,
                               trials[k], placements + k * z->size);
}
