target_sources(handoff_report PRIVATE json_report.c json_text.c)
target_link_libraries(handoff_report PUBLIC ${CJSON_LIBRARY})
