"""The access behaviours by the names that profiles use, as MODULE:CLASS."""

KINDS = {
    "password_areas": "access.password_areas:PasswordAreas",
    "select_before_operate": "access.select_before_operate:SelectBeforeOperate",
    "user_login": "access.user_login:UserLogin",
}
