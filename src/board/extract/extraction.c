#include "board/extract/extraction.h"

static void request_lane_sections(extraction *job)
{
    survey *link = &job->link;
    for (size_t wire = 0; wire < link->routed->wire_count; wire++) {
        for (size_t i = 0; i < link->wires[wire].count; i++) {
            sample *own = &link->wires[wire].samples[i];
            const lane_view view = survey_view_lane(link, wire, own);
            const section_use use = {section_key_of_lane(link, own, &view),
                                     own->length / (double)view.count, &own->section,
                                     &own->mirrored};
            LIST_ADD(job->memory, job->sections.uses, use);
        }
    }
}

lc_status extract_link(extraction *job, lc_error *error)
{
    const routed_link *routed = job->link.routed;
    job->stub_resonance_hz = NAN;
    job->circuit.layout = (lane_layout){routed->link->lane_count, routed->wires_per_lane};
    job->circuit.conductor = job->link.assumed->conductor;
    TRY(survey_link(job->memory, &job->link, error));
    TRY(planes_review(job->memory, &job->link, &job->planes, error));
    request_lane_sections(job);
    const neighbour_uses neighbours = crosstalk_request_sections(job);
    TRY(section_table_solve(job->memory, &job->link, job->cache, &job->sections, error));
    for (size_t lane = 0; lane < routed->link->lane_count; lane++) {
        TRY(build_lane(job, lane, error));
    }
    return crosstalk_couple(job, neighbours, error);
}
