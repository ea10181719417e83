/* Locks and worker processes, for experiments. */
#include "binding/module.h"
#include "binding/values.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT: POSIX leaves it to the program to declare */

/* lock(file) -> false if another holds it. The lock ends with the file or the process. A file
 * system without locks grants every one. */
int snug_lua_lock(lua_State *L) {
  int descriptor = snug_check_descriptor(L, 1);
  fcntl(descriptor, F_SETFD, FD_CLOEXEC);
  lua_pushboolean(L, flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK);
  return 1;
}

static int close_channel(lua_State *L) {
  luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
  return luaL_fileresult(L, fclose(stream->f) == 0, NULL);
}

static int spawn_with_input(const char **arguments, int input, pid_t *child) {
  posix_spawn_file_actions_t files;
  int failure = posix_spawn_file_actions_init(&files);
  if (failure) {
    return failure;
  }
  failure = posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  if (!failure) {
    failure = posix_spawnp(child, arguments[0], &files, NULL, (char *const *)arguments, environ);
  }
  posix_spawn_file_actions_destroy(&files);
  return failure;
}

/* spawn(program, argument...) -> channel, process id; or nil and why not. The channel is a file to
 * read and to `send` on, and its other end is the child's standard input. */
int snug_lua_spawn(lua_State *L) {
  int count = lua_gettop(L);
  const char **arguments = lua_newuserdatauv(L, ((size_t)count + 1) * sizeof(char *), 0);
  luaL_checkstring(L, 1);
  for (int index = 0; index < count; index++) {
    arguments[index] = luaL_checkstring(L, index + 1);
  }
  arguments[count] = NULL;
  luaL_Stream *channel = lua_newuserdatauv(L, sizeof *channel, 0);
  channel->closef = NULL;
  luaL_setmetatable(L, LUA_FILEHANDLE);
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
    return luaL_fileresult(L, false, arguments[0]);
  }
  fcntl(ends[0], F_SETFD, FD_CLOEXEC);
  fcntl(ends[1], F_SETFD, FD_CLOEXEC);
  pid_t child = 0;
  channel->f = fdopen(ends[0], "r");
  int failure = ENOMEM;
  if (channel->f) {
    channel->closef = close_channel;
    failure = spawn_with_input(arguments, ends[1], &child);
  } else {
    close(ends[0]);
  }
  close(ends[1]);
  if (failure) {
    errno = failure;
    return luaL_fileresult(L, false, arguments[0]);
  }
  lua_pushinteger(L, child);
  return 2;
}

/* send(channel, text) -> false if the other end is gone, where a write would raise SIGPIPE */
int snug_lua_send(lua_State *L) {
  int descriptor = snug_check_descriptor(L, 1);
  size_t left = 0;
  const char *text = luaL_checklstring(L, 2, &left);
  while (left > 0) {
    ssize_t sent = send(descriptor, text, left, MSG_NOSIGNAL);
    if (sent <= 0) {
      break;
    }
    text += sent;
    left -= (size_t)sent;
  }
  lua_pushboolean(L, left == 0);
  return 1;
}

/* readable(milliseconds, channel...) -> the position of one that has input or has ended, if any */
int snug_lua_readable(lua_State *L) {
  int count = lua_gettop(L) - 1;
  int timeout = (int)luaL_checkinteger(L, 1);
  struct pollfd *watched = lua_newuserdatauv(L, (size_t)count * sizeof *watched, 0);
  for (int index = 0; index < count; index++) {
    watched[index] = (struct pollfd){.fd = snug_check_descriptor(L, index + 2), .events = POLLIN};
  }
  bool any = poll(watched, (nfds_t)count, timeout) > 0;
  for (int index = 0; any && index < count; index++) {
    if (watched[index].revents) {
      lua_pushinteger(L, index + 1);
      return 1;
    }
  }
  return 0;
}

/* reap(process id) -> as os.execute, for a child of `spawn`, which is killed if it still runs */
int snug_lua_reap(lua_State *L) {
  pid_t child = (pid_t)luaL_checkinteger(L, 1);
  luaL_argcheck(L, child > 0, 1, "not a process id");
  int status = 0;
  if (waitpid(child, &status, WNOHANG) == 0) {
    kill(child, SIGKILL);
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
      /* A signal cut the wait short, so it is tried again. */
    }
  }
  errno = 0;
  return luaL_execresult(L, status);
}
