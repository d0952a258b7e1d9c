/* The consecutive decoder of hrckernels, for one crew, as plain C: the yardstick of scripts/decode_speed.py. */
#include <stdint.h>

void decode(int population, int jobs, int stations, const int32_t *duration, const int32_t *order,
            const int32_t *cycle, int16_t *station_of, int32_t *longest_of) {
    for (int member = 0; member < population; member++) {
        const int32_t *own = order + (int64_t)member * jobs;
        int16_t *placed = station_of + (int64_t)member * jobs;
        int32_t station = 0, load = 0, longest = 0;
        for (int position = 0; position < jobs; position++) {
            int32_t time = duration[own[position]];
            if (load + time > cycle[member] && station + 1 < stations && position > 0) {
                station++;
                load = 0;
            }
            load += time;
            if (load > longest) longest = load;
            placed[position] = station;
        }
        longest_of[member] = longest;
    }
}
