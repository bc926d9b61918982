/* The settings that give the energy. */
#ifndef API_INPUTS_ENERGY_OPTIONS_H
#define API_INPUTS_ENERGY_OPTIONS_H

#include "api/job/task.h"
#include "lattice/energy.h"

/* Reads sequence, contact-energies, bend and surface. *energy is NULL for the plain one. Free it
 * whatever this returns. */
int energy_options_read(ergosaw_job *job, struct energy **energy);

#endif
