#include "io/report/html.h"

#include "io/report/describe.h"
#include "io/report/drawing.h"

static const char STYLE[] =
    "body{font:16px/1.5 system-ui,sans-serif;color:#1c2330;background:#fff;max-width:68rem;"
    "margin:0 auto;padding:1rem 1.25rem 3rem}"
    "h1{font-size:1.7rem;line-height:1.25;margin:1rem 0 .3rem}"
    "h2{font-size:1.2rem;margin:2.2rem 0 .6rem}h3{font-size:1rem;margin:1.2rem 0 .3rem}"
    "p{margin:.4rem 0}p,code,figcaption{overflow-wrap:anywhere}"
    "code{font:.88em ui-monospace,monospace}"
    ".good,.confirmed{color:#17663a}.bad,.corrected{color:#a8321a}.open{color:#35569c}"
    ".aside,figcaption,footer{color:#525c6b}footer{margin-top:3rem;font-size:.85rem}"
    ".scroll{overflow-x:auto}table{border-collapse:collapse;font-variant-numeric:tabular-nums}"
    "th,td{padding:.3rem .7rem;border-bottom:1px solid #d9dee6;text-align:right;"
    "white-space:nowrap;vertical-align:top}"
    ".words{width:100%}.words th,.words td{text-align:left;white-space:normal;padding-left:0}"
    ".walks,.plots{display:grid;gap:1.2rem;margin:1rem 0}"
    ".walks{grid-template-columns:repeat(auto-fill,minmax(min(9.5rem,100%),1fr))}"
    ".plots{grid-template-columns:repeat(auto-fit,minmax(min(22rem,100%),1fr))}"
    "figure{margin:0}figcaption{font-size:.85rem}"
    ".walks svg{display:block;width:100%;height:11rem}"
    ".plots svg{display:block;width:100%;max-width:34rem;height:auto}"
    "section{border-top:1px solid #d9dee6;margin-top:1.4rem}"
    "@media(max-width:36rem){.words tr{display:block;padding:.3rem 0;"
    "border-bottom:1px solid #d9dee6}.words tr:first-child{display:none}"
    ".words td{display:block;border:0;padding:0}"
    ".words td[data-name]::before{content:attr(data-name) ': ';color:#525c6b}}";

void html_element(const char *tag, const char *style, const char *text, struct text *out)
{
    text_printf(out, "<%s%s%s%s>", tag, style ? " class=\"" : "", style ? style : "",
                style ? "\"" : "");
    format_markup(text, out);
    text_printf(out, "</%s>", tag);
}

void html_begin(const char *title, struct text *out)
{
    text_add(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    html_element("title", NULL, title, out);
    text_printf(out, "\n<style>%s</style>\n</head>\n<body>\n", STYLE);
}

void html_end(struct text *out)
{
    text_add(out, "<footer>Made by ergosaw.</footer>\n</body>\n</html>\n");
}

void html_walk(const ergosaw_value *model, const ergosaw_value *placed, const char *caption,
               struct text *out)
{
    struct text name = {0};
    text_add(out, "<figure>");
    drawing_svg(model, placed, out);
    describe_placed(model, placed, "origin", &name);
    text_add(out, "<figcaption>");
    html_element("code", NULL, text_string(&name), out);
    text_add(out, "<br>");
    format_markup(caption, out);
    text_add(out, "</figcaption></figure>\n");
    out->broken |= name.broken;
    text_free(&name);
}

void html_walk_key(const ergosaw_value *model, struct text *out)
{
    text_add(out, "<p class=\"aside\">");
    drawing_explain_svg(model, out);
    text_add(out, "</p>\n");
}
