#include "mine/cover.h"

void leap_cover(Work *work, const Dataset *dataset, const CoverRequest *request, Control *control,
                const ScoredSink *sink)
{
    leap_best(work, dataset, request->leap, control, sink);
}
