window.desktop = Deskshop.createDeskshop(document.querySelector('#desktop'), {
  namespace: 'team-page',
  catalogs: ['node_modules/deskshop/dist/site/catalog/v1/'],
  capabilities: ['read'],
  theme: 'light',
  // Only a page with a Content Security Policy needs this.
  frameUrl: 'node_modules/deskshop/dist/site/assets/frame.html',
});
