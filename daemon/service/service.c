#include "service/service.h"

#include "base/log.h"
#include "base/timer.h"
#include "driver/driver.h"
#include "glyph/typeface.h"
#include "input/inputs.h"
#include "net/connection.h"
#include "net/listeners.h"
#include "service/peers.h"
#include "service/process.h"
#include "state/store.h"

#include <inttypes.h>
#include <signal.h>
#include <string.h>

static const int handled_signals[] = { SIGTERM, SIGINT, SIGHUP };

struct service {
	const struct flags *flags;
	struct settings *settings;
	struct systemd_offer systemd;
	bool detached, failed, warned_of_network;

	struct event_base *base;
	struct event signals[COUNT_OF(handled_signals)];
	struct timer watchdog;
	struct scene *scene;
	struct listeners listeners;
	struct display display;
	struct inputs inputs;
	struct peers peers;
	struct store *store;
};

static void on_update(void *context)
{
	store_schedule_save(((struct service *)context)->store);
}

static void on_glass(void *context)
{
	peers_update_viewers(&((struct service *)context)->peers);
}

static void on_watchdog(void *context)
{
	struct service *service = context;
	const int64_t period_us = service->systemd.watchdog_us;

	if (panel_busy_us(service->display.panel) < period_us / 2)
		systemd_notify("WATCHDOG=1");
	else
		log_error("the display's bus has hung; the service manager will restart glyphd");
	timer_set(&service->watchdog, clock_now_us() + period_us / 3);
}

static void configure_log(const struct service *service)
{
	const struct process_settings *process = &service->settings->process;

	log_configure(process->log_level, process->syslog || service->detached);
}

static bool listen_as(struct service *service, const struct settings *settings,
		      struct identity *identity)
{
	if (!identity_look_up(identity, settings))
		return false;
	if (settings->listen.socket_optional && settings->listen.socket_path[0])
		identity_make_folder(identity, settings->listen.socket_path);
	if (settings->process.state_optional && settings->process.state_path[0])
		identity_make_folder(identity, settings->process.state_path);
	return listeners_open(&service->listeners, &settings->listen, identity->socket_group);
}

static void on_store_change(void *context)
{
	display_schedule_update(&((struct service *)context)->display);
}

static bool open_store(struct service *service, const struct process_settings *process)
{
	struct store *store = NULL;

	if (process->state_path[0]) {
		store = store_open(service->base, service->scene, process->state_path,
				   !process->state_optional, on_store_change, service);
		if (!store)
			return false;
	}
	store_close(service->store);
	problem_end(PROBLEM_STATE, NULL);
	service->store = store;
	if (store)
		store_start(store);
	return true;
}

static void warn_of_open_access(struct service *service)
{
	if (service->settings->listen.strict || service->warned_of_network ||
	    !listeners_reach_network(&service->listeners))
		return;
	service->warned_of_network = true;
	log_warning(
		"clients from the network may remove any kept screen, hide alerts and switch the "
		"display off; to prevent that, set [server] access = strict");
}

static void open_fonts(const struct settings *settings)
{
	const char *setting = driver_capabilities(&settings->hardware).font;
	const struct message problem = typeface_open(setting ? setting : "builtin");

	if (*problem.text)
		problem_begin(PROBLEM_FONT, LEVEL_WARNING, "%s", problem.text);
	else
		problem_end(PROBLEM_FONT, NULL);
}

static void report_to_log(enum log_level level, const char *place, const char *cause)
{
	log_at(level, "%s%s", place, cause);
}

/* Takes the steps of a reload that can fail. On failure it goes back to the old sockets. */
static bool open_sockets_and_store(struct service *service, const struct settings *next)
{
	const struct settings *old = service->settings;
	struct identity identity;
	const bool moves_state = strcmp(next->process.state_path, old->process.state_path) != 0;
	const bool taken = listen_as(service, next, &identity) &&
			   (!moves_state || open_store(service, &next->process));

	if (!taken)
		listen_as(service, old, &identity);
	listeners_prune(&service->listeners);
	return taken;
}

static void reload(struct service *service)
{
	const struct config_context context = { service->flags, drivers_families, bus_types,
						report_to_log };
	struct settings next;
	struct problem cause;

	log_forget_repeats();
	problem_end(PROBLEM_RELOAD, NULL);
	if (!config_load(&next, &context) || !open_sockets_and_store(service, &next)) {
		log_first_error(cause.text, sizeof(cause.text));
		problem_begin(
			PROBLEM_RELOAD, LEVEL_ERROR,
			"the configuration was not reloaded; the old settings stay in force. The "
			"first mistake: %s",
			cause.text);
		return;
	}
	if (strcmp(next.process.user, service->settings->process.user) != 0)
		problem_begin(PROBLEM_RELOAD, LEVEL_WARNING,
			      "a new user takes effect only when glyphd is restarted");
	*service->settings = next;
	configure_log(service);
	service->scene->now_us = clock_now_us();
	open_fonts(service->settings);
	scene_configure(service->scene, &next, driver_capabilities(&service->settings->hardware));
	inputs_configure(&service->inputs, &next.input);
	peers_check_access(&service->peers);
	warn_of_open_access(service);
	if (!display_configure(&service->display, &next.hardware)) {
		service->failed = true;
		event_base_loopbreak(service->base);
		return;
	}
	log_notice("reloaded the configuration");
}

static void on_signal(evutil_socket_t number, short what, void *context)
{
	struct service *service = context;
	char state[64];

	(void)what;
	if (number != SIGHUP) {
		event_base_loopbreak(service->base);
		return;
	}
	snprintf(state, sizeof(state), "RELOADING=1\nMONOTONIC_USEC=%" PRId64, clock_now_us());
	systemd_notify(state);
	reload(service);
	release_unused_stack();
	systemd_notify("READY=1");
}

static struct event_base *new_event_base(void)
{
	struct event_config *config = event_config_new();
	struct event_base *base = NULL;

	if (!config)
		return NULL;
	if (event_config_set_flag(config, EVENT_BASE_FLAG_PRECISE_TIMER |
						  EVENT_BASE_FLAG_NO_CACHE_TIME) == 0)
		base = event_base_new_with_config(config);
	event_config_free(config);
	return base;
}

static bool create_parts(struct service *service)
{
	service->base = new_event_base();
	if (!service->base || event_base_priority_init(service->base, LOOP_PRIORITY_COUNT))
		return false;
	for (size_t i = 0; i < COUNT_OF(handled_signals); i++) {
		evsignal_assign(&service->signals[i], service->base, handled_signals[i], on_signal,
				service);
		if (event_add(&service->signals[i], NULL))
			return false;
	}
	timer_init(&service->watchdog, service->base, on_watchdog, service);
	service->scene =
		scene_create(service->settings, driver_capabilities(&service->settings->hardware),
			     clock_now_us());
	service->display = (struct display){ .base = service->base,
					     .scene = service->scene,
					     .on_update = on_update,
					     .on_glass = on_glass,
					     .context = service };
	inputs_init(&service->inputs, service->base, display_press_key, &service->display);
	listeners_init(&service->listeners, service->base, peers_accept, &service->peers);
	return service->scene;
}

/* The sockets are opened before the display, so that a second daemon stops without touching it. */
static bool start(struct service *service)
{
	const struct settings *settings = service->settings;
	struct identity identity;

	if (!create_parts(service)) {
		log_critical("cannot start: out of memory or descriptors");
		return false;
	}
	for (int fd = SYSTEMD_FIRST_FD; fd < SYSTEMD_FIRST_FD + service->systemd.socket_count; fd++)
		if (!listeners_adopt(&service->listeners, fd))
			log_warning("cannot use descriptor %d from the service manager: use "
				    "ListenStream=",
				    fd);
	if (!listen_as(service, settings, &identity) ||
	    !display_configure(&service->display, &settings->hardware))
		return false;
	inputs_configure(&service->inputs, &settings->input);
	peers_init(&service->peers, &service->display, &settings->listen);
	warn_of_open_access(service);
	if (service->systemd.watchdog_us)
		timer_set(&service->watchdog, 0);
	if (!identity_assume(&identity))
		return false;
	/* The fonts are opened without root's rights, as they will be at each reload. */
	open_fonts(settings);
	return open_store(service, &settings->process);
}

static void stop(struct service *service)
{
	sigset_t all;

	/* A second signal must not cut short the saving and the goodbye. */
	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, NULL);
	display_say_goodbye(&service->display);
	inputs_stop(&service->inputs);
	listeners_close(&service->listeners);
	peers_release(&service->peers);
	store_close(service->store);
	display_stop(&service->display);
	if (service->scene)
		scene_destroy(service->scene);
	typeface_close();
	if (service->base)
		event_base_free(service->base);
}

bool service_run(struct settings *settings, const struct flags *flags)
{
	struct service service = { .flags = flags,
				   .settings = settings,
				   .systemd = systemd_read_offer() };
	const int ready_fd = settings->process.foreground ? -1 : detach_begin();

	if (!settings->process.foreground && ready_fd < 0)
		return false;
	signal(SIGPIPE, SIG_IGN);
	/* Until the daemon is ready, errors go to the terminal. */
	log_configure(settings->process.log_level, false);
	service.failed = !start(&service);
	if (!service.failed) {
		service.detached = ready_fd >= 0;
		configure_log(&service);
		if (service.detached)
			detach_finish(ready_fd);
		release_unused_stack();
		systemd_notify("READY=1");
		if (event_base_dispatch(service.base))
			service.failed = true;
		systemd_notify("STOPPING=1");
	}
	stop(&service);
	return !service.failed;
}
