/* What saving needs to know and do that Lua's io library cannot. As there, a function that fails
 * returns nil and the system's reason. */
#include "binding/module.h"
#include "binding/values.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OWNER_ONLY = 0600, ANY_WRITER = 0222, EVERYONE = 0666, ALL_PERMISSIONS = 0777 };

static int fail_with(lua_State *L, int reason) {
  errno = reason;
  return luaL_fileresult(L, false, NULL);
}

/* writable_kind(path) -> "absent", "file", "hard-linked" or "stream", after following symbolic
 * links. It fails for what may not be written, and holds even root to a file's being read-only. */
int snug_lua_writable_kind(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  struct stat about;
  if (stat(path, &about) != 0) {
    if (errno != ENOENT) {
      return fail_with(L, errno);
    }
    lua_pushliteral(L, "absent");
    return 1;
  }
  if (S_ISDIR(about.st_mode)) {
    return fail_with(L, EISDIR);
  }
  if (!(about.st_mode & ANY_WRITER)) {
    return fail_with(L, EACCES);
  }
  if (faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0) {
    return fail_with(L, errno);
  }
  const char *regular = about.st_nlink > 1 ? "hard-linked" : "file";
  lua_pushstring(L, S_ISREG(about.st_mode) ? regular : "stream");
  return 1;
}

/* read_link(path) -> what the symbolic link says, or nothing if it is none */
int snug_lua_read_link(lua_State *L) {
  char target[PATH_MAX];
  ssize_t size = readlink(luaL_checkstring(L, 1), target, sizeof target);
  if (size < 0) {
    return 0;
  }
  lua_pushlstring(L, target, (size_t)size);
  return 1;
}

/* create_file(path, private) -> true. It fails if anything has that name already. */
int snug_lua_create_file(lua_State *L) {
  int descriptor = open(luaL_checkstring(L, 1), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                        lua_toboolean(L, 2) ? OWNER_ONLY : EVERYONE);
  return luaL_fileresult(L, descriptor >= 0 && close(descriptor) == 0, NULL);
}

/* copy_permissions(from path, to file) gives the file the other's mode, owner and group, as far as
 * this user and this file system can. */
int snug_lua_copy_permissions(lua_State *L) {
  int descriptor = snug_check_descriptor(L, 2);
  struct stat about;
  if (stat(luaL_checkstring(L, 1), &about) != 0) {
    return 0;
  }
  mode_t mode = about.st_mode & ALL_PERMISSIONS;
  if (fchown(descriptor, about.st_uid, about.st_gid) != 0 &&
      fchown(descriptor, (uid_t)-1, about.st_gid) != 0) {
    /* The file now has another group, which gets no more than everybody had. */
    mode &= (mode_t)~S_IRWXG | (mode & S_IRWXO) << 3;
  }
  fchmod(descriptor, mode);
  return 0;
}

/* sync(file) -> true once what was flushed is on the disk, or at once if that has no meaning */
int snug_lua_sync(lua_State *L) {
  bool synced = fsync(snug_check_descriptor(L, 1)) == 0 || errno == EINVAL || errno == ENOTSUP;
  return luaL_fileresult(L, synced, NULL);
}
