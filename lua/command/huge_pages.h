#ifndef KTL_COMMAND_HUGE_PAGES_H
#define KTL_COMMAND_HUGE_PAGES_H

/* Asks for the start of malloc's heap in huge pages. Taking it page by page costs a small flow a
 * seventh of its run. Only a program may do this to its process; a library must not. */
void ktl_prefer_huge_pages(void);

#endif
