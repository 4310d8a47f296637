add_test(NAME correct COMMAND ${DEMO} correct)

add_test(NAME faulty-with-expected-output COMMAND ${DEMO} missing-wait)
set_tests_properties(faulty-with-expected-output PROPERTIES PASS_REGULAR_EXPRESSION "Queue families")

add_test(NAME awkward-arguments
         COMMAND sh -c [[test "$1|$2|$3" = "|a;b|c d" && "$0" correct]] ${DEMO} "" "a;b" "c d")

file(CREATE_LINK ${DEMO} ${CMAKE_CURRENT_BINARY_DIR}/local-demo SYMBOLIC)
add_test(old-form local-demo correct)
