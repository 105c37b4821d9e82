/* usage: fuzz GL_HEADER calls|binaries|egl FIRST_SEED ROUNDS [SECONDS]
 * Each round has the next seed, so one that finds something can be run again alone. It stops at whichever limit is first.
 * With FUZZ_VERBOSE set, it names the commands that never succeeded. */
#include <time.h>

#include "fuzz.h"

enum { MOST_FINDINGS = 200 };

int main(int argc, char **argv) {
    if (argc < 5) {
        fputs("usage: fuzz GL_HEADER calls|binaries|egl FIRST_SEED ROUNDS [SECONDS]\n", stderr);
        return 2;
    }
    bool calls = !strcmp(argv[2], "calls"), egl = !strcmp(argv[2], "egl");
    long first = atol(argv[3]), end = first + atol(argv[4]);
    start_watching();
    if (calls) {
        read_header(argv[1]);
        study_commands();
    }
    time_t start = time(NULL);
    for (seed = first; seed < end && findings < MOST_FINDINGS && (argc < 6 || time(NULL) - start < atol(argv[5])); seed++) {
        random_state = seed;
        (calls ? fuzz_calls : egl ? fuzz_egl : fuzz_binaries)();
    }
    printf("%s: %ld rounds from seed %ld, %d findings: ", argv[2], seed - first, first, findings);
    (calls ? report_calls : egl ? report_egl : report_binaries)();
    return findings || failures;
}
