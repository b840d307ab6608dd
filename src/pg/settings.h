/* The ggpm.* settings. */
#ifndef GGPM_PG_SETTINGS_H
#define GGPM_PG_SETTINGS_H

extern int setting_threads;
extern int setting_max_memory_kb;
extern int setting_progress_interval_ms;

#endif
