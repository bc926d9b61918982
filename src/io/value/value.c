#include "io/value/value.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

ergosaw_value *value_new(const struct layout *layout)
{
    ergosaw_value *root = calloc(1, sizeof *root);
    if (!root)
        return NULL;
    root->type = ERGOSAW_OBJECT;
    root->root = root;
    root->layout = layout;
    root->first = true;
    value_put_string(root, "command", layout->command);
    return root;
}

void value_free(ergosaw_value *value)
{
    if (!value)
        return;
    for (size_t i = 0; i < value->count; i++)
        value_free(value->children[i]);
    free(value->children);
    text_free(&value->string);
    free(value);
}

static ergosaw_value *put(ergosaw_value *parent, const char *key, ergosaw_value value)
{
    if (!parent)
        return NULL;
    ergosaw_value *child = malloc(sizeof *child);
    if (!child ||
        !array_reserve(&parent->children, &parent->capacity, parent->count + 1, sizeof(void *))) {
        free(child);
        parent->root->broken = true;
        return NULL;
    }
    *child = value;
    child->key = key;
    child->root = parent->root;
    return parent->children[parent->count++] = child;
}

ergosaw_value *value_put_null(ergosaw_value *parent, const char *key)
{
    return put(parent, key, (ergosaw_value){.type = ERGOSAW_NULL});
}

ergosaw_value *value_put_boolean(ergosaw_value *parent, const char *key, bool boolean)
{
    return put(parent, key, (ergosaw_value){.type = ERGOSAW_BOOLEAN, .integer = boolean});
}

ergosaw_value *value_put_integer(ergosaw_value *parent, const char *key, int64_t integer)
{
    return put(parent, key, (ergosaw_value){.type = ERGOSAW_INTEGER, .integer = integer});
}

ergosaw_value *value_put_real(ergosaw_value *parent, const char *key, double real)
{
    return put(parent, key,
               (ergosaw_value){.type = isnan(real) ? ERGOSAW_NULL : ERGOSAW_REAL, .real = real});
}

ergosaw_value *value_put_string(ergosaw_value *parent, const char *key, const char *string)
{
    ergosaw_value *child =
        put(parent, key, (ergosaw_value){.type = string ? ERGOSAW_STRING : ERGOSAW_NULL});
    if (child && string) {
        text_add(&child->string, string);
        child->root->broken |= child->string.broken;
    }
    return child;
}

ergosaw_value *value_put_text(ergosaw_value *parent, const char *key, const struct text *text)
{
    if (parent && text->broken)
        parent->root->broken = true;
    return value_put_string(parent, key, text_string(text));
}

ergosaw_value *value_put_list(ergosaw_value *parent, const char *key)
{
    return put(parent, key, (ergosaw_value){.type = ERGOSAW_LIST});
}

ergosaw_value *value_put_object(ergosaw_value *parent, const char *key)
{
    return put(parent, key, (ergosaw_value){.type = ERGOSAW_OBJECT});
}

ergosaw_value *value_put_copy(ergosaw_value *parent, const char *key, const ergosaw_value *value)
{
    if (!value || value->type == ERGOSAW_STRING)
        return value_put_string(parent, key, ergosaw_value_string(value));
    ergosaw_value *copy =
        put(parent, key,
            (ergosaw_value){.type = value->type, .integer = value->integer, .real = value->real});
    for (size_t i = 0; i < value->count; i++)
        value_put_copy(copy, value->children[i]->key, value->children[i]);
    return copy;
}

bool value_has(const ergosaw_value *object, const char *key)
{
    return ergosaw_value_type(ergosaw_value_get(object, key)) != ERGOSAW_NULL;
}

int64_t value_integer(const ergosaw_value *object, const char *key)
{
    return ergosaw_value_integer(ergosaw_value_get(object, key));
}

double value_real(const ergosaw_value *object, const char *key)
{
    return ergosaw_value_real(ergosaw_value_get(object, key));
}

const char *value_string(const ergosaw_value *object, const char *key)
{
    const char *string = ergosaw_value_string(ergosaw_value_get(object, key));
    return string ? string : "";
}
