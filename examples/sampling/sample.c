/* Estimates temporal betweenness from the shortest strict walks of some random sources.
 *
 * Usage: sample CONTACTS SAMPLES SEED SCORES
 *
 * CONTACTS has the numbers of vertices and of contacts, and then each undirected contact as "u v t", in
 * order of time and with vertices from 1. SCORES gets a line "vertex score" for each vertex.
 */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

/* Some walks of one length: how many they are, or on the way back, their share of all shortest ones. */
typedef struct {
    int steps;
    double weight;
} Walks;

typedef struct {
    int tail, head;
    long long time;
    Walks walks; /* The shortest that end with this arc. */
} Arc;

static int vertex_count, arc_count;
static Arc *arcs;

/* Keeps the walks that are shorter, or if `sign` is -1, longer. */
static void merge(Walks *known, Walks found, int sign) {
    if (found.steps == known->steps) known->weight += found.weight;
    else if (sign * found.steps < sign * known->steps) *known = found;
}

/* Adds to each score what the walks from `source` give to it. */
static void add_source(int source, double *scores) {
    Walks *into = malloc(vertex_count * sizeof *into), *onward = calloc(vertex_count, sizeof *onward);
    double *shares = malloc(arc_count * sizeof *shares);
    for (int v = 0; v < vertex_count; v++) into[v] = (Walks){INT_MAX - 1, 0};
    into[source] = (Walks){0, 1};

    /* Arcs of one time cannot follow one another, so all of them read before any writes. */
    for (int first = 0, end; first < arc_count; first = end) {
        for (end = first; end < arc_count && arcs[end].time == arcs[first].time; end++)
            arcs[end].walks = (Walks){into[arcs[end].tail].steps + 1, into[arcs[end].tail].weight};
        for (int a = first; a < end; a++) merge(&into[arcs[a].head], arcs[a].walks, 1);
    }
    for (int end = arc_count, first; end > 0; end = first) {
        for (first = end; first > 0 && arcs[first - 1].time == arcs[end - 1].time; first--) {
            const Arc *arc = &arcs[first - 1];
            shares[first - 1] = 0;
            if (arc->walks.weight == 0 || arc->head == source) continue;
            Walks next = onward[arc->head];
            double through = next.steps == arc->walks.steps + 1 ? next.weight : 0;
            double ending = arc->walks.steps == into[arc->head].steps ? 1 / into[arc->head].weight : 0;
            scores[arc->head] += arc->walks.weight * through;
            shares[first - 1] = through + ending;
        }
        for (int a = first; a < end; a++)
            if (arcs[a].walks.weight > 0) merge(&onward[arcs[a].tail], (Walks){arcs[a].walks.steps, shares[a]}, -1);
    }
    free(into), free(onward), free(shares);
}

static int fail(const char *cause) {
    fprintf(stderr, "sample: %s\n", cause);
    return 2;
}

int main(int argc, char **argv) {
    if (argc != 5) return fail("give CONTACTS SAMPLES SEED SCORES");
    FILE *input = fopen(argv[1], "r");
    if (!input || fscanf(input, "%d %d", &vertex_count, &arc_count) != 2) return fail("no header");
    arc_count *= 2;
    arcs = calloc(arc_count, sizeof *arcs);
    for (int a = 0, u, v; a < arc_count; a += 2) {
        long long time;
        if (fscanf(input, "%d %d %lld", &u, &v, &time) != 3) return fail("too few contacts");
        arcs[a] = (Arc){u - 1, v - 1, time};
        arcs[a + 1] = (Arc){v - 1, u - 1, time};
    }

    /* Each vertex is a source with the chance that makes them `samples` in all. */
    int samples = atoi(argv[2]) < vertex_count ? atoi(argv[2]) : vertex_count;
    double *scores = calloc(vertex_count, sizeof *scores);
    srand48(atol(argv[3]));
    for (int v = 0, left = samples; v < vertex_count; v++)
        if (drand48() * (vertex_count - v) < left) add_source(v, scores), left--;

    FILE *output = fopen(argv[4], "w");
    if (!output) return fail("cannot write the scores");
    for (int v = 0; v < vertex_count; v++) fprintf(output, "%d %.17g\n", v + 1, scores[v] * vertex_count / samples);
    return fclose(output) ? fail("cannot write the scores") : 0;
}
