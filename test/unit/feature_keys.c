/* GIN indexes store these keys. If this test fails, every existing index misses rows. */
#include "base/hash.h"
#include "format/graph_text.h"
#include "graph/features.h"
#include "support/check.h"

typedef struct Fixture {
    const char *graph;
    size_t key_count;
    uint64_t digest; /* of the keys, in any order */
} Fixture;

static const Fixture fixtures[] = {
    {"", 0, 0U},
    {"(:C)", 1, 0x615cc81f58209a95U},
    {"(:C)-[:double]-(:O)", 3, 0x4978b6534e5670feU},
    {"(:C)-[:double]->(:\"\xc3\x96\")", 6, 0xf8cfadf1feb135ebU},
    {"(a:x)-[:l]->(a)-[:p]->(b:y)-[:q]->(a)-[:p]->(b)", 28, 0x340189e3aff85a0cU},
    {"(a:C)-[:d]-(:C)-[:s]-(:N)-[:d]-(:C)-[:s]-(:C)-[:d]-(:C)-[:s]-(a)-[:s]-(:Cl)", 47,
     0xa1794a683eebfa6cU},
    {"()--()--()--()--()--()--()--()--()--()--()--()--()--()--()--()--()--()--()--()", 44,
     0x214ffe476471daceU},
    /* So many paths that the longer ones give way to wildcards. */
    {"(a:a)--(b:b)--(c:c)--(d:d)--(e:e)--(f:f)--(g:g)--(a)--(c)--(e)--(g)--(b)--(d)--(f)--(a)--(d)"
     "--(g)--(c)--(f)--(b)--(e)--(a)",
     311, 0x861d1ec0583ebb71U},
};

static void keys_are_as_stored(Work *work)
{
    for (size_t i = 0; i < sizeof fixtures / sizeof *fixtures; i++) {
        Graph graph = graph_parse(work, text_of(fixtures[i].graph));
        FeatureSource source = feature_source(work, &graph);
        Indexes keys = {0};
        uint64_t digest = 0;

        features_of_graph(work, &source, &keys);
        for (size_t k = 0; k < keys.count; k++)
            digest += hash_mix(keys.items[k] + 1);
        CHECK_THAT(keys.count == fixtures[i].key_count && digest == fixtures[i].digest,
                   "%s has %zu keys with the digest %#llx", fixtures[i].graph, keys.count,
                   (unsigned long long)digest);
    }
}

int main(void)
{
    RUN(keys_are_as_stored);
    return 0;
}
