// How run_team (parallel.hpp) gets its threads.
//
// OpenMP keeps them between loops, which is fastest. But it ends the process if the system refuses
// it one, so a context's team starts once and keeps its size; mincut_cli/_system/threads.py chooses
// one that fits. Plain threads serve where OpenMP would start new ones in mid-run, as for a team
// within a team, or would wait for ever for those that a fork has left behind. The work of a plain
// thread that is refused falls to the caller.
#pragma once

#include "support/context.hpp"

namespace mincut {

bool has_openmp();

// Under a limit on memory, starts the context's threads before any array takes their stacks' place.
void reserve_threads(Context& context);

}  // namespace mincut
