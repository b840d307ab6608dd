/* The readers without a server: failing allocations, cancellation, and memory that stays flat. */
#include "format/readers.h"
#include "format/decode.h"
#include "support/check.h"

typedef struct Sample {
    void (*read)(Work *work, Text content, const RecordSink *sink);
    const char *head;
    const char *record; /* has one edge */
    const char *tail;
} Sample;

typedef struct Trial {
    const Sample *sample;
    Text content;
    size_t edges;
} Trial;

static void gspan(Work *work, Text content, const RecordSink *sink)
{
    read_gspan(work, content, false, sink);
}

static void nel(Work *work, Text content, const RecordSink *sink)
{
    read_nel(work, content, false, sink);
}

static void graphml(Work *work, Text content, const RecordSink *sink)
{
    read_graphml(work, content, &(GraphmlOptions){.vertex_label = &TEXT("label")}, sink);
}

static void tudataset(Work *work, Text content, const RecordSink *sink)
{
    TudatasetFiles files = {&content, &TEXT("2\n1\n2"), &TEXT("a\nb\nc"), NULL, &TEXT("1\n0")};

    read_tudataset(work, &files, false, sink);
}

static const Sample samples[] = {
    {gspan, "", "t # 0\nv 0 \"a b\"\nv 1 c\ne 0 1\ne 1 0\n", "t # -1"},
    {nel, "", "n 1 a\nn 2 b\ne 1 2\ng name\nx 1\n", ""},
    {read_sdf, "", "\n\n\n  2  1\n0 0 0 C\n0 0 0 O\n  1  2  1\nM  END\n> <a>\nb\n$$$$\n", ""},
    {read_sdf, "",
     "0 0 V3000\nM  V30 COUNTS 1 1\nM  V30 BEGIN ATOM\nM  V30 4 C\nM  V30 END ATOM\n"
     "M  V30 BEGIN BOND\nM  V30 1 1 4 4\nM  V30 END BOND\nM  V30 END CTAB\n$$$$\n",
     ""},
    {graphml, "<graphml><key id='k' attr.name='label'><default>d</default></key>",
     "<graph><node id='a'><data key='k'>b</data></node><edge source='a' target='a'/></graph>",
     "</graphml>"},
    {tudataset, "# caf\xe9\n", "1, 3\n3, 1\n", ""},
};

#define SAMPLE_COUNT (sizeof samples / sizeof *samples)

static Trial trial_of(Work *work, const Sample *sample, size_t records)
{
    TextBuffer content = {0};

    buffer_add(work, &content, text_of(sample->head));
    while (records--)
        buffer_add(work, &content, text_of(sample->record));
    buffer_add(work, &content, text_of(sample->tail));
    return (Trial){.sample = sample, .content = buffer_text(&content)};
}

static void count_edges(void *trial, const Record *record)
{
    ((Trial *)trial)->edges += record->graph.edge_count;
}

static void refuse_skip(void *trial, int64_t id, const Failure *failure)
{
    (void)trial;
    CHECK_THAT(false, "record %d was skipped: %s", (int)id, failure->message);
}

static void run_trial(Work *work, void *argument)
{
    Trial *trial = argument;

    trial->edges = 0;
    trial->sample->read(work, decode_file(work, trial->content).text,
                        &(RecordSink){.take = count_edges, .skip = refuse_skip, .context = trial});
}

static void each_allocation_may_fail(Work *work)
{
    for (size_t i = 0; i < SAMPLE_COUNT; i++) {
        Trial trial = trial_of(work, &samples[i], 3);

        check_allocation_failures(run_trial, &trial);
        CHECK_THAT(trial.edges == 3, "sample %zu has %zu edges", i, trial.edges);
    }
}

static void memory_stays_flat(Work *work)
{
    for (size_t i = 0; samples[i].read != tudataset; i++) {
        Trial trial = trial_of(work, &samples[i], 30000);
        Work *own = check_work();

        run_trial(own, &trial);
        CHECK(trial.edges == 30000);
        CHECK_THAT(own->budget->peak < 1 << 20, "sample %zu: %zu bytes", i, own->budget->peak);
        work_end(own);
    }
}

typedef struct Canceller {
    Work *work;
    const Trial *trial;
} Canceller;

static void cancel_once_under_way(void *argument)
{
    const Canceller *canceller = argument;

    if (canceller->trial->edges)
        work_fail(canceller->work, FAIL_STOPPED, "cancelled");
}

static void a_cancel_stops_them(Work *work)
{
    for (size_t i = 0; samples[i].read != tudataset; i++) {
        Trial trial = trial_of(work, &samples[i], 30000);
        Canceller canceller = {.trial = &trial};
        Failure failure;

        canceller.work = work_begin(
            1 << 30, &(WorkHost){.attend = cancel_once_under_way, .context = &canceller});
        CHECK(!work_try(canceller.work, run_trial, &trial, &failure));
        CHECK(failure.kind == FAIL_STOPPED && trial.edges < 3000);
        work_end(canceller.work);
    }
}

int main(void)
{
    RUN(each_allocation_may_fail);
    RUN(memory_stays_flat);
    RUN(a_cancel_stops_them);
    return 0;
}
