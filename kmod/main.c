// SPDX-License-Identifier: GPL-2.0-only
/* Module and per-namespace initialisation and exit. */
#include <linux/module.h>
#include <net/net_namespace.h>

#include "control/device.h"
#include "control/offers.h"
#include "control/restore.h"
#include "datapath/dedup.h"
#include "genl/family.h"
#include "genl/notify.h"
#include "genl/upload.h"
#include "link/notifier.h"

static int __net_init ftr_net_init(struct net *net)
{
	mutex_init(&ftr_net(net)->upload_lock);
	INIT_LIST_HEAD(&ftr_net(net)->uploads);
	return 0;
}

/* A subsystem exits after the namespace's devices, so the instance is gone already. */
static void __net_exit ftr_net_exit(struct net *net)
{
	ftr_upload_flush(net);
	ftr_dedup_free(net);
	mutex_destroy(&ftr_net(net)->upload_lock);
}

static struct pernet_operations ftr_net_ops = {
	.init = ftr_net_init,
	.exit = ftr_net_exit,
	.id = &ftr_net_id,
	.size = sizeof(struct ftr_net),
};

static int __init ftr_init(void)
{
	int err;

	err = register_pernet_subsys(&ftr_net_ops);
	if (err)
		return err;
	err = ftr_restore_start();
	if (err)
		goto undo_pernet;
	err = ftr_offers_start();
	if (err)
		goto undo_restore;
	err = ftr_notifier_start();
	if (err)
		goto undo_offers;
	err = rtnl_link_register(&ftr_link_ops);
	if (err)
		goto undo_notifier;
	err = netlink_register_notifier(&ftr_upload_notifier);
	if (err)
		goto undo_link;
	err = genl_register_family(&ftr_family);
	if (err)
		goto undo_uploads;
	ftr_events_listen(&ftr_genl_listener);
	return 0;

undo_uploads:
	netlink_unregister_notifier(&ftr_upload_notifier);
undo_link:
	rtnl_link_unregister(&ftr_link_ops);
undo_notifier:
	ftr_notifier_stop();
undo_offers:
	ftr_offers_stop();
undo_restore:
	ftr_restore_stop();
undo_pernet:
	unregister_pernet_subsys(&ftr_net_ops);
	return err;
}

/*
 * The family is unregistered first, so that no node can be loaded during the
 * rest. Each node is then removed with its device.
 */
static void __exit ftr_exit(void)
{
	/* Nodes outlive the family, and its group number may go to another family at once. */
	ftr_events_listen(NULL);
	genl_unregister_family(&ftr_family);
	netlink_unregister_notifier(&ftr_upload_notifier);
	rtnl_link_unregister(&ftr_link_ops);
	ftr_notifier_stop();
	ftr_offers_stop();
	ftr_restore_stop();
	unregister_pernet_subsys(&ftr_net_ops);
	/* Neighbours are freed by a callback in this module. */
	rcu_barrier();
}

module_init(ftr_init);
module_exit(ftr_exit);

MODULE_DESCRIPTION("Fault-tolerant compact routing");
MODULE_LICENSE("GPL");
MODULE_ALIAS_GENL_FAMILY(FTROUTE_FAMILY_NAME);
