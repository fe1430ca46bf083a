#include "touchstone/syntax/foreign.h"

static const char WEB_PAGE[] = "a web page; download the file itself, perhaps after signing in";

lc_status refuse_foreign(span text, const file_place *place)
{
    static const struct {
        const char *start, *cause;
    } FOREIGN[] = {{"PK\3\4", "a zip archive; unpack it, and name the Touchstone file inside"},
                   {"%PDF", "a PDF document; look for the S-parameter download beside it"},
                   {"<html", WEB_PAGE},
                   {"<!DOCTYPE html", WEB_PAGE},
                   {"<?xml", "XML; export the data as Touchstone"},
                   {"{\\rtf", "rich text; save it as plain text"},
                   {"CITIFILE", "a CITI file; export the data as Touchstone"},
                   {"version https://git-lfs", "a Git LFS pointer; fetch it with git lfs pull"}};
    for (size_t i = 0; i < COUNT_OF(FOREIGN); i++) {
        if (span_take(&text, FOREIGN[i].start)) {
            return refuse(place, "this is not a Touchstone file, but %s", FOREIGN[i].cause);
        }
    }
    return LC_OK;
}

lc_status refuse_binary(span text, const file_place *place)
{
    for (const char *at = text.start; at < text.end; at++) {
        if ((unsigned char)*at < ' ' && *at != '\t') {
            return refuse(place, "there is binary data here, where Touchstone has text; check that "
                                 "this is the right file, and unpack or copy it again");
        }
    }
    return LC_OK;
}
