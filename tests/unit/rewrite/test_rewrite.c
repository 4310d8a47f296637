/* What the rewriter says of a module's sites, and what it does with bad input. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include "rewrite/survey.h"
#include "unit/rewrite/requests.h"

#include <cmocka.h>

static uint32_t code[1 << 14];
static struct rewritten out;

static struct rewrite_request load(const char *name)
{
    char path[1024];
    snprintf(path, sizeof(path), "%s/%s.spv", MODULES, name);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    size_t size = fread(code, 1, sizeof(code), file);
    fclose(file);
    return request_for(code, size);
}

static int finish(void **state)
{
    (void)state;
    rewritten_finish(&out);
    out = (struct rewritten){0};
    return 0;
}

static enum rewrite_result attempt(struct rewrite_request request)
{
    finish(NULL);
    return shader_rewrite(&request, &out);
}

static const struct probes *probes_of(const char *name)
{
    assert_int_equal(attempt(load(name)), REWRITE_DONE);
    return &out.probes;
}

/* In the order of the source. */
static const struct site *site(uint32_t order)
{
    size_t i = 0;
    while (i + 1 < out.probes.sites.count && out.probes.sites.items[i].order != order)
        i++;
    assert_int_equal(out.probes.sites.items[i].order, order);
    return &out.probes.sites.items[i];
}

static size_t count_decorations(const uint32_t *words, size_t length, SpvDecoration decoration)
{
    size_t count = 0;
    for (size_t at = SOURCE_HEADER_WORDS; at < length; at += words[at] >> 16)
        count += (words[at] & 0xffff) == SpvOpDecorate && words[at + 2] == decoration;
    return count;
}

static void sites_with_one_index_share_a_probe(void **state)
{
    (void)state;
    const struct probes *probes = probes_of("order.comp");
    assert_int_equal(probes->sites.count, 6);
    assert_int_equal(probes->hashed.count, 3);
    assert_int_equal(probes->hashed.items[0].site_count, 3);
    assert_int_equal(probes->hashed.items[0].unit, 4);
    assert_int_equal(site(1)->offset, 64);
    assert_string_equal(probes->names.items + probes->variables.items[0].name, "data");
}

static void probes_of_one_index_follow_the_first(void **state)
{
    (void)state;
    const struct probes *probes = probes_of("pushed.comp");
    const uint32_t leaders[] = {0, 0, 2, 2, 4, 5, 5}, pushed[] = {17, 1, 25, 0, 17, 0, 25, 1};
    assert_int_equal(probes->hashed.count, COUNT_OF(leaders));
    for (uint32_t i = 0; i < probes->hashed.count; i++)
        assert_int_equal(probes->hashed.items[i].leader, leaders[i]);
    for (uint32_t i = 0; i < COUNT_OF(pushed); i++)
        assert_int_equal(site(i)->pushed, pushed[i]);
    assert_int_equal(probes->pushed_end, 32);

    struct rewrite_request request = load("pushed.comp");
    request.knows_pushes = false;
    assert_int_equal(attempt(request), REWRITE_DONE);
    assert_int_equal(out.probes.pushed_end, 0);
}

static void a_read_comes_first_only_if_no_write_can_precede_it(void **state)
{
    (void)state;
    const struct probes *probes = probes_of("order.comp");
    assert_true(site_reads_first(probes, site(0), site(1)));
    assert_false(site_reads_first(probes, site(2), site(1)));
    assert_true(site_reads_first(probes, site(4), site(5)));
    assert_false(site_reads_first(probes, site(4), site(3)));

    probes = probes_of("unusual.spvasm");
    assert_true(site(0)->reads && site(3)->writes);
    assert_false(site_reads_first(probes, site(0), site(3)));
}

static void only_the_contents_of_images_count(void **state)
{
    (void)state;
    const struct probes *probes = probes_of("handles.frag");
    assert_int_equal(probes->variables.count, 2);
    assert_int_equal(probes->variables.items[1].kind, DESCRIPTOR_STORAGE_TEXELS);
    const enum probe_kind kinds[] = {PROBE_ELEMENT, PROBE_HANDLE, PROBE_ELEMENT_OFFSET};
    assert_int_equal(probes->hashed.count, COUNT_OF(kinds));
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        assert_int_equal(probes->hashed.items[i].kind, kinds[i]);
    assert_true(probes->communicates);
}

static void nonuniform_decorations_survive(void **state)
{
    (void)state;
    size_t before = count_decorations(code, load("handles.frag").size / 4, SpvDecorationNonUniform);
    probes_of("handles.frag");
    assert_true(before > 0);
    assert_int_equal(count_decorations(out.code.items, out.code.count, SpvDecorationNonUniform),
                     before);
}

static void nonsemantic_debug_information_gives_the_line(void **state)
{
    (void)state;
    const struct probes *probes = probes_of("full.comp");
    assert_non_null(strstr(probes->names.items + site(0)->file, "full.comp"));
    assert_int_equal(site(0)->line, 9);
}

static void push_constants_in_the_way_are_spilled_if_they_can_be(void **state)
{
    (void)state;
    assert_false(probes_of("word.comp")->spills);
    assert_true(probes_of("full.comp")->spills);
    struct rewrite_request request = load("full.comp");
    request.may_spill = false;
    assert_int_equal(attempt(request), REWRITE_NO_ROOM);
    request = load("narrow.comp");
    request.push_offset = 16;
    assert_int_equal(attempt(request), REWRITE_NO_ROOM);
}

/* For each probe in a loop, `r` if it is noted as a run and `-` if not. */
static void assert_runs(const char *name, const char *expected)
{
    struct rewrite_request request = load(name);
    struct source source = {0};
    struct survey survey = {0};
    finish(NULL);
    assert_true(source_init(&source, &request) && survey_module(&source, &survey, &out.probes));
    char found[64] = "";
    for (size_t i = 0, length = 0; i < survey.edits.count; i++)
        if (survey.edits.items[i].kind == EDIT_PROBE && survey.edits.items[i].times == ANY_NUMBER)
            found[length++] = survey.edits.items[i].regular ? 'r' : '-';
    array_finish(&survey.edits);
    source_finish(&source);
    assert_string_equal(found, expected);
}

static void only_loops_that_stay_or_count_up_make_runs(void **state)
{
    (void)state;
    assert_runs("loops.comp", "-rr---r-");
    assert_runs("loops.optimized", "-rr---r-");
}

static bool tests_early(struct rewrite_request request)
{
    assert_int_equal(attempt(request), REWRITE_DONE);
    const uint32_t *words = out.code.items;
    for (size_t at = SOURCE_HEADER_WORDS; at < out.code.count; at += words[at] >> 16)
        if ((words[at] & 0xffff) == SpvOpExecutionMode &&
            words[at + 2] == SpvExecutionModeEarlyFragmentTests)
            return true;
    return false;
}

static void depth_is_tested_early_only_where_nobody_can_tell(void **state)
{
    (void)state;
    struct rewrite_request request = load("veil.frag");
    assert_true(tests_early(request));
    request.may_test_early = false;
    assert_false(tests_early(request));
    const char *const others[] = {"point.frag", "handles.frag", "depth.frag", "attachment.frag"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_false(tests_early(load(others[i])));
}

static void an_address_comes_back_from_its_position(void **state)
{
    (void)state;
    assert_int_equal(probe_address(&(struct probe){.unit = 1}, 0x123456789abc), 0x123456789abc);
    assert_int_equal(probe_address(&(struct probe){.unit = 16}, 0x9abcd0000023),
                     0xabcd00000200 + 3ull * 16 + 9);
}

static void another_name_or_stage_is_not_there(void **state)
{
    (void)state;
    struct rewrite_request request = load("unusual.spvasm");
    request.entry = "other";
    assert_int_equal(attempt(request), REWRITE_DONE);
    assert_int_equal(out.probes.sites.count, 0);
    request.stage = VK_SHADER_STAGE_VERTEX_BIT;
    assert_int_equal(attempt(request), REWRITE_NOT_UNDERSTOOD);
}

static void an_unknown_instruction_on_a_buffer_is_not_understood(void **state)
{
    (void)state;
    struct rewrite_request request = load("order.comp");
    for (size_t at = SOURCE_HEADER_WORDS; at < request.size / 4; at += code[at] >> 16)
        if ((code[at] & 0xffff) == SpvOpStore)
            code[at] |= 0xffff;
    assert_int_equal(attempt(request), REWRITE_NOT_UNDERSTOOD);
}

static void a_module_that_is_cut_short_is_not_understood(void **state)
{
    (void)state;
    struct rewrite_request request = load("order.comp");
    while (request.size--)
        assert_int_equal(attempt(request), REWRITE_NOT_UNDERSTOOD);
}

#define TEST(function) cmocka_unit_test_teardown(function, finish)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(sites_with_one_index_share_a_probe),
        TEST(probes_of_one_index_follow_the_first),
        TEST(a_read_comes_first_only_if_no_write_can_precede_it),
        TEST(only_the_contents_of_images_count),
        TEST(nonuniform_decorations_survive),
        TEST(nonsemantic_debug_information_gives_the_line),
        TEST(push_constants_in_the_way_are_spilled_if_they_can_be),
        TEST(only_loops_that_stay_or_count_up_make_runs),
        TEST(depth_is_tested_early_only_where_nobody_can_tell),
        TEST(an_address_comes_back_from_its_position),
        TEST(another_name_or_stage_is_not_there),
        TEST(an_unknown_instruction_on_a_buffer_is_not_understood),
        TEST(a_module_that_is_cut_short_is_not_understood),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
