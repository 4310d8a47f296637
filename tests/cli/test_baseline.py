"""Known findings pass, and no others."""
import unittest

from common import BARE, BASELINE_V1, DEMO, MOVED, ON_LAVAPIPE, REPORT_V1, SUBJECT, CommandTest


class Baseline(CommandTest):
    def accept(self, *command):
        self.vkhandoff("run", "--write-baseline", "known", *command, status=0)

    def check(self, *command, status):
        return self.summary("run", "--baseline", "known", *command, status=status)

    def test_it_holds_across_handles_submits_folders_lines_and_optimization(self):
        self.accept(SUBJECT, "unordered", "unreleased")
        before = self.read("known")
        later = [MOVED, "correct", "unreleased", "correct", "unordered"]
        self.assertIn("passed: 2 errors (2 in the baseline)", self.check(*later, status=0))
        self.accept(*later)
        self.assertEqual(self.read("known"), before)

    def test_numbers_in_names_do_not_count_but_words_do(self):
        self.write("a", "frame 7 at 0x55d0c0")
        self.write("b", "frame 1234 at 0x7fab12")
        self.write("c", "shadow 7 at 0x55d0c0")
        self.accept(SUBJECT, "name=a", "unreleased")
        self.check(SUBJECT, "name=b", "unreleased", status=0)
        self.check(SUBJECT, "name=c", "unreleased", status=1)

    def test_another_fault_with_the_same_id_fails(self):
        self.accept(SUBJECT, "unreleased")
        self.assertIn("1 of the baseline's entries", self.check(SUBJECT, "unordered", status=1))

    def test_the_same_mistake_in_one_more_place_fails(self):
        for program in SUBJECT, BARE:
            self.accept(program, "unreleased")
            self.check(program, "unreleased", "unreleased", status=0)
            self.check(program, "unreleased", "unreleased_too", status=1)

    def test_it_holds_with_and_without_debug_information(self):
        self.accept(SUBJECT, "unordered")
        self.check(BARE, "unordered", status=0)
        self.check("--no-call-stacks", SUBJECT, "unordered", status=0)
        self.accept(BARE, "unordered")
        self.check(SUBJECT, "unordered", status=0)

    def test_a_saved_report_serves_as_one(self):
        self.vkhandoff("run", "--json", "known", SUBJECT, "unordered", status=1)
        self.check(MOVED, "unordered", status=0)
        self.check(MOVED, "unreleased", status=1)

    def test_a_run_that_checked_nothing_leaves_it_alone(self):
        self.write("known", "# mine\n")
        self.vkhandoff("run", "--write-baseline", "known", "true", status=2)
        self.assertEqual(self.read("known"), "# mine\n")

    def test_version_1_still_matches(self):
        self.vkhandoff("report", REPORT_V1, status=1)
        text = self.summary("report", REPORT_V1, "--baseline", BASELINE_V1, status=0)
        self.assertNotIn("did not occur", text)

    def test_version_1_still_matches_what_the_layer_says_today(self):
        self.vkhandoff("run", "--emulate", "discrete", "--no-call-stacks", "--baseline",
                       BASELINE_V1, "sh", "-c", '"$0" missing-wait; "$0" missing-transfer', DEMO,
                       status=0, env=ON_LAVAPIPE)

    def test_it_reads_as_editors_save_it(self):
        text = BASELINE_V1.read_text()
        for contents in [text.encode("utf-8-sig"), text.encode("utf-16"), text.encode("utf-16-be"),
                         text.replace("\n", "\r\n"), text.replace("\n", "\r"), text.upper(),
                         text.replace("\n", " \n\n\t"), text.rstrip()]:
            self.vkhandoff("report", REPORT_V1, "--baseline", self.write("b", contents), status=0)

    def test_a_bad_line_is_named(self):
        self.write("known", "# fine\n<<<<<<< HEAD\n")
        self.assertIn('line 2 starts with "<<<<<<< HEAD"', self.check("true", status=2))


if __name__ == "__main__":
    unittest.main()
