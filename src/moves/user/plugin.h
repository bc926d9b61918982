/* The process in which a plug-in runs. It turns the plug-in into a program that speaks the line
 * protocol, so that one set of checks serves both kinds of user's moves. */
#ifndef MOVES_USER_PLUGIN_H
#define MOVES_USER_PLUGIN_H

/* A line that starts with this is no answer, but says what went wrong. */
#define PLUGIN_COMPLAINT "!"

/* The body of a child. Loads the shared object at a path, writes an empty line if it will do, and
 * then answers requests until they end. */
int plugin_serve(const void *path);

#endif
