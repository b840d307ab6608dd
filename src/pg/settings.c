/* Loads the library and defines its settings. */
#include "pg/bridge.h"

#include <limits.h>
#include <sched.h>

#include "utils/guc.h"

#include "base/team.h"
#include "pg/progress.h"
#include "pg/settings.h"

PG_MODULE_MAGIC;

int setting_threads;
int setting_max_memory_kb;
int setting_progress_interval_ms;

void _PG_init(void); /* NOLINT(bugprone-reserved-identifier) */

static int default_threads(void)
{
    cpu_set_t cores;

    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? Min(CPU_COUNT(&cores), 4) : 1;
}

void _PG_init(void)
{
    DefineCustomIntVariable("ggpm.threads", "Sets the number of threads of one mining call.", NULL,
                            &setting_threads, default_threads(), 1, MAX_THREADS, PGC_USERSET, 0,
                            NULL, NULL, NULL);
    DefineCustomIntVariable("ggpm.max_memory", "Sets the maximum working memory of one call.", NULL,
                            &setting_max_memory_kb, 2 * 1024 * 1024, 64, MAX_KILOBYTES, PGC_USERSET,
                            GUC_UNIT_KB, NULL, NULL, NULL);
    DefineCustomIntVariable("ggpm.progress_interval",
                            "Sets the time between a long call's progress notices.",
                            "Zero turns them off.", &setting_progress_interval_ms, 10000, 0,
                            INT_MAX, PGC_USERSET, GUC_UNIT_MS, NULL, NULL, NULL);
#if PG_VERSION_NUM >= 150000
    MarkGUCPrefixReserved("ggpm");
#else
    EmitWarningsOnPlaceholders("ggpm");
#endif
    progress_init();
}
