#include "scene/glyphs.h"

#include "scene/scene.h"

static struct glyph *find_own(const struct client *owner, const char *name)
{
	return INDEX_FIND(&owner->glyphs, name, struct glyph, entry);
}

static void touch(const struct client *owner)
{
	owner->scene->changed = true;
	owner->scene->kept_changed |= owner == &owner->scene->kept;
}

enum refusal glyphs_set(struct client *owner, const char *name, const struct dots *dots,
			letter_t stand_in)
{
	struct glyph *glyph = find_own(owner, name);

	if (!glyph) {
		if (owner->glyphs.count == GLYPHS_MAX)
			return REFUSED_GLYPHS;
		glyph = ACCOUNT_NEW_NAMED(&owner->account, struct glyph, name, name);
		if (!glyph)
			return REFUSED_MEMORY;
		index_add(&owner->glyphs, &glyph->entry, glyph->name);
	}
	glyph->dots = *dots;
	glyph->stand_in = stand_in;
	touch(owner);
	return ACCEPTED;
}

static void destroy(struct index_entry *entry, void *context)
{
	struct client *owner = context;

	index_remove(&owner->glyphs, entry);
	account_free(CONTAINER_OF(entry, struct glyph, entry));
	touch(owner);
}

bool glyphs_remove(struct client *owner, const char *name)
{
	struct glyph *glyph = find_own(owner, name);

	if (!glyph)
		return false;
	destroy(&glyph->entry, owner);
	return true;
}

void glyphs_clear(struct client *owner)
{
	index_each(&owner->glyphs, destroy, owner);
}

const struct glyph *glyphs_find(const struct client *owner, const char *name)
{
	const struct glyph *own = find_own(owner, name);

	return own ? own : find_own(&owner->scene->kept, name);
}
