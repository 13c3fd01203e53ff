#include "base/problem.h"

#include <pthread.h>
#include <string.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct problem problems[PROBLEM_TOPIC_COUNT];

void problem_begin(enum problem_topic topic, enum log_level level, const char *format, ...)
{
	struct problem problem;

	FORMAT_INTO(problem.text, format);
	pthread_mutex_lock(&lock);
	if (strcmp(problem.text, problems[topic].text) != 0)
		log_at(level, "%s", problem.text);
	problems[topic] = problem;
	pthread_mutex_unlock(&lock);
}

void problem_end(enum problem_topic topic, const char *notice)
{
	pthread_mutex_lock(&lock);
	if (*problems[topic].text && notice) {
		log_notice("%s", notice);
		log_forget_repeats();
	}
	*problems[topic].text = '\0';
	pthread_mutex_unlock(&lock);
}

struct problem problem_get(enum problem_topic topic)
{
	pthread_mutex_lock(&lock);

	const struct problem problem = problems[topic];

	pthread_mutex_unlock(&lock);
	return problem;
}
