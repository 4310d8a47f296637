if(VKHANDOFF_LTO)
  add_link_options(-fno-lto)
endif()

include(Testing.cmake)

# Each folder is one group of tests, and may define what later ones use.
set(groups driver support unit layer registry apps observed_apps mutation cli package model bench
           robustness fuzz)
if(WIN32 AND CMAKE_SIZEOF_VOID_P EQUAL 4)
  # The test driver's handles are pointers.
  set(groups unit)
elseif(WIN32)
  # The others need Linux's programs, its heap, or fork().
  set(groups driver support unit layer cli model)
endif()
foreach(group ${groups})
  add_subdirectory(${group})
endforeach()
