handoff_part(objects
  SOURCES addresses.c images.c profile.c resources.c swapchains.c sync_objects.c
  USES handoff_track handoff_compat handoff_base)
if(TARGET handoff_shader)
  target_link_libraries(handoff_objects PUBLIC handoff_shader)
endif()
handoff_include_subjects()
