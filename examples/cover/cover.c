/* A vertex cover of a graph in DIMACS format: both ends of each edge of a greedy matching. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    int u, v;
} Edge;

/* v2 begin */
/* Drops each vertex whose neighbours are all in the cover. */
static void prune(bool *chosen, int n, const Edge *edges, int m) {
    for (int vertex = 1; vertex <= n; vertex++) {
        bool is_needed = false;
        for (int at = 0; chosen[vertex] && !is_needed && at < m; at++) {
            Edge edge = edges[at];
            is_needed = (edge.u == vertex && !chosen[edge.v]) || (edge.v == vertex && !chosen[edge.u]);
        }
        chosen[vertex] = is_needed;
    }
}
/* v2 end */

int main(int argc, char **argv) {
    int n, m;
    FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (file == NULL || fscanf(file, "p edge %d %d", &n, &m) != 2) {
        fputs("usage: cover GRAPH\n", stderr);
        return 2;
    }
    Edge *edges = calloc(m, sizeof *edges);
    bool *chosen = calloc(n + 1, sizeof *chosen);
    for (int at = 0; at < m; at++) {
        Edge *edge = &edges[at];
        if (fscanf(file, " e %d %d", &edge->u, &edge->v) != 2) {
            fprintf(stderr, "edge %d is missing\n", at + 1);
            return 2;
        }
        if (!chosen[edge->u] && !chosen[edge->v]) {
            chosen[edge->u] = chosen[edge->v] = true;
        }
    }
    /* v2 begin */
    prune(chosen, n, edges, m);
    /* v2 end */

    int size = 0;
    printf("Cover:");
    for (int vertex = 1; vertex <= n; vertex++) {
        if (chosen[vertex]) {
            printf(" %d", vertex);
            size++;
        }
    }
    printf("\nSize: %d\n", size);
    return 0;
}
