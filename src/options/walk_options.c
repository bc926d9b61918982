#include "options/walk_options.h"

const struct option_spec walk_options[] = {
    {"file", 'f', "FILE",
     "read walks, one a line, or a table of sites, or an XYZ or PDB file; - is standard input, "
     "which is also read when no walk is given"},
    {"notation", 0, "NAME",
     "how the walk is written: paper, latpack (or cpsp), latpack-relative, latticeproteins, "
     "hpsandbox, prospr, sites, coordinates, xyz or pdb (default: the only one that can read it)"},
    {"steps", 'n', "N", "refuse a walk of any other length"},
    {0},
};

const struct option_spec limit_options[] = {
    {"limit", 0, "WALKS",
     "give up, undecided, beyond this many walks (with no --limit, --memory or --time-limit, a "
     "search has 25 seconds and 2G)"},
    {0},
};
