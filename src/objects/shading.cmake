target_sources(handoff_objects PRIVATE descriptor_sets.c descriptors.c layouts.c pipeline_state.c
                                       pipelines.c program.c vertex_input.c)
target_link_libraries(handoff_objects PUBLIC handoff_shader)
